// The figures in the header and below the pictures.

import { byId, setText } from './dom.js';

const span = 2000;
const transports = { bits: '1 bit', jpeg: 'JPEG', values: 'H.264' };

export const figure = (value) => value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);

const bytes = (n) => (n >= 2 ** 20 ? `${figure(n / 2 ** 20)} MiB` : `${figure(n / 2 ** 10)} KiB`);
const bitrate = (n) => (n >= 1e6 ? `${figure(n / 1e6)} Mbit/s` : `${figure(n / 1e3)} kbit/s`);
const sum = (frames, key) => frames.reduce((total, frame) => total + frame[key], 0);

export class Readout {
  #frames = [];

  addFrame(message, delay) {
    if (message.live) this.#frames.push({ at: performance.now(), delay, kind: message.kind, bits: 8 * message.payload.length });
  }

  // video holds WebRTC's own figures while it carries the result.
  show(state, video) {
    const frames = (this.#frames = this.#frames.filter(({ at }) => performance.now() - at < span));
    const last = frames.at(-1);
    const measured = frames.length > 1 ? (1000 * (frames.length - 1)) / (last.at - frames[0].at) : 0;
    const fps = video?.fps ?? measured;
    const delay = sum(frames, 'delay') / frames.length + (video?.delay ?? 0);
    const rate = video?.bitrate ?? (measured * sum(frames, 'bits')) / frames.length;

    setText(byId('fps'), state ? `${fps.toFixed(1)} fps` : '–');
    setText(byId('delay'), state && Number.isFinite(delay) ? `${Math.max(delay, 0).toFixed(0)} ms` : '–');
    setText(byId('filter'), state?.frames ? `${figure(state.filter_ms)} ms` : '–');
    setText(byId('memory'), state?.memory_bytes ? bytes(state.memory_bytes) : '–');
    if (!state?.width) return;

    const lost = state.lost_frames > 0 && `${state.lost_frames} frames lost`;
    const resized = state.result.width !== state.width || state.result.height !== state.height;
    const join = (...parts) => parts.filter(Boolean).join(' · ');
    setText(byId('source-note'), join(`${state.width}×${state.height}`, state.pixel_format, lost));
    setText(byId('result-note'), join(resized && `${state.result.width}×${state.result.height}`, transports[last?.kind], rate > 0 && bitrate(rate)));
  }
}
