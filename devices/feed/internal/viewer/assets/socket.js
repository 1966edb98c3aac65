// Keeps the WebSocket open while the page is in sight.

import { address } from './api.js';
import { parseMessage } from './message.js';

export class FrameSocket {
  #onMessage;
  #socket = null;
  #page = { video: false, inset: false };
  #failures = 0;
  #retry = 0;
  #work = Promise.resolve();

  // The next frame is asked for only when onMessage's promise settles, so a slow page skips frames.
  constructor(onMessage) {
    this.#onMessage = onMessage;
    document.addEventListener('visibilitychange', () => this.reconnect());
    this.reconnect();
  }

  // True through a quick reconnection too.
  get working() {
    return this.#failures === 0;
  }

  // While video carries the result, the socket brings only the source and the measurements. Then, and
  // while the source is an inset, fewer of its frames will do.
  adapt(change) {
    const before = this.#address().href;
    Object.assign(this.#page, change);
    if (this.#address().href !== before) this.reconnect();
  }

  #address() {
    const { video, inset } = this.#page;
    const url = address('ws', { ack: 1, result: Number(!video), source: 1, source_fps: video || inset ? 10 : 0 });
    url.protocol = url.protocol.replace('http', 'ws');
    return url;
  }

  reconnect() {
    clearTimeout(this.#retry);
    if (this.#socket) {
      this.#socket.onclose = this.#socket.onmessage = null;
      this.#socket.close();
      this.#socket = null;
    }
    if (!document.hidden) this.#connect();
  }

  #connect() {
    const socket = (this.#socket = new WebSocket(this.#address()));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => {
      this.#failures = 0;
      this.#work = this.#work.then(() => this.#handle(socket, parseMessage(data))).catch(console.error);
    };
    socket.onclose = () => {
      this.#retry = setTimeout(() => this.reconnect(), Math.min(250 * 2 ** this.#failures++, 3000));
    };
  }

  async #handle(socket, message) {
    try {
      await this.#onMessage(message);
    } finally {
      if (message.kind !== 'source' && socket.readyState === WebSocket.OPEN) socket.send('');
    }
  }
}
