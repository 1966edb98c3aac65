// Polls /state, and learns from it how far the server's clock is from ours.

import { getJSON } from './api.js';

const interval = 500;

export class StateWatcher {
  #clockSamples = [];

  // onState also gets the time at which the request left, so that it can tell stale news.
  constructor({ onState, onFailure }) {
    const poll = async () => {
      if (!document.hidden) {
        const asked = performance.now();
        await getJSON('state', { timeout: 4000 }).then((state) => {
          this.#addClockSample(state.time, asked, performance.now());
          onState(state, asked);
        }, onFailure);
      }
      setTimeout(poll, interval);
    };
    poll();
  }

  #addClockSample(serverTime, asked, answered) {
    this.#clockSamples.push({ trip: answered - asked, offset: serverTime * 1000 - (asked + answered) / 2 });
    if (this.#clockSamples.length > 20) this.#clockSamples.shift();
  }

  // The milliseconds since a time on the server's clock, which on a Pi may be far from ours. The
  // quickest recent round trip leaves the least doubt.
  age(serverTime) {
    if (this.#clockSamples.length === 0) return NaN;
    const { offset } = this.#clockSamples.reduce((best, sample) => (sample.trip < best.trip ? sample : best));
    return performance.now() + offset - serverTime * 1000;
  }
}
