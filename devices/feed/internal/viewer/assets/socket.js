// Keeps the WebSocket open while the page is in sight.

import { address } from './api.js';
import { parseMessage } from './message.js';

export class FrameSocket {
  #onMessage;
  #socket = null;
  #withResult = true;
  #failures = 0;
  #retry = 0;
  #work = Promise.resolve();

  // The next frame is asked for only when onMessage's promise settles, so a slow page skips frames.
  constructor(onMessage) {
    this.#onMessage = onMessage;
    document.addEventListener('visibilitychange', () => this.reconnect());
    this.reconnect();
  }

  get open() {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  // While WebRTC carries the result, the socket brings only the source and the measurements.
  set withResult(wanted) {
    if (wanted === this.#withResult) return;
    this.#withResult = wanted;
    this.reconnect();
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
    const url = address('ws', { source: 1, ack: 1, result: Number(this.#withResult) });
    url.protocol = url.protocol.replace('http', 'ws');
    const socket = (this.#socket = new WebSocket(url));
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
