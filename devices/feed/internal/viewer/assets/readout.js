// The figures in the header and below the pictures.

import { byId, setText } from './dom.js';

const span = 2000;
const transports = { bits: '1 bit', jpeg: 'JPEG', values: 'H.264' };

export const figure = (value) => value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);

const bytes = (n) => (n >= 2 ** 20 ? `${figure(n / 2 ** 20)} MiB` : `${figure(n / 2 ** 10)} KiB`);
const bitrate = (n) => n > 0 && (n >= 1e6 ? `${figure(n / 1e6)} Mbit/s` : `${figure(n / 1e3)} kbit/s`);
const join = (...parts) => parts.filter(Boolean).join(' · ');

// The figures of one picture's recent frames.
class Rates {
  #frames = [];

  add(message, delay) {
    this.#frames.push({ at: performance.now(), delay, kind: message.kind, bits: 8 * message.payload.length });
  }

  read() {
    const frames = (this.#frames = this.#frames.filter(({ at }) => performance.now() - at < span));
    const mean = (key) => frames.reduce((total, frame) => total + frame[key], 0) / frames.length;
    const fps = frames.length > 1 ? (1000 * (frames.length - 1)) / (frames.at(-1).at - frames[0].at) : 0;
    return { fps, delay: mean('delay'), bitrate: fps * mean('bits'), kind: frames.at(-1)?.kind };
  }
}

export class Readout {
  #source = new Rates();
  #result = new Rates();

  add(message, delay) {
    (message.kind === 'source' ? this.#source : this.#result).add(message, delay);
  }

  // video holds WebRTC's own figures while it carries the result, with the delay that it adds.
  show(state, video) {
    const [source, socket] = [this.#source.read(), this.#result.read()];
    const result = video ?? socket;
    const delay = socket.delay + (video?.delay ?? 0);
    setText(byId('fps'), state ? `${result.fps.toFixed(1)} fps` : '–');
    setText(byId('delay'), state && Number.isFinite(delay) ? `${Math.max(delay, 0).toFixed(0)} ms` : '–');
    setText(byId('filter'), state?.frames ? `${figure(state.filter_ms)} ms` : '–');
    setText(byId('memory'), state?.memory_bytes ? bytes(state.memory_bytes) : '–');
    if (!state?.width) return;

    const [sourceSize, resultSize] = [state, state.result].map(({ width, height }) => `${width}×${height}`);
    const lost = state.lost_frames > 0 && `${state.lost_frames} lost`;
    setText(byId('source-note'), join(sourceSize, state.pixel_format, bitrate(source.bitrate), lost));
    setText(byId('result-note'), join(resultSize !== sourceSize && resultSize, transports[socket.kind], bitrate(result.bitrate)));
  }
}
