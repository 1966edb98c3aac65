// The pipeline that the user wants, kept in step with the one that runs.

import { Refusal, request } from './api.js';
import { announce } from './status.js';
import { splitStages } from './syntax.js';

export class Pipeline {
  text = '';
  view = 'plain';
  // The server's objection to the text: its message, and the index of the stage or -1.
  mistake = null;
  // Whether the last change came from a stage's card.
  #fromCard = false;

  #running = { text: '', view: 'plain' };
  #listeners = [];
  #sending = false;
  #settled = 0;
  #typing = 0;

  get stages() {
    return this.text.trim() ? splitStages(this.text) : [];
  }

  // A mistake made on a card is explained on it, since a message above would move its sliders.
  get mistakeIsOnCard() {
    return this.#fromCard && this.stages[this.mistake?.stage] !== undefined;
  }

  onChange(listener) {
    this.#listeners.push(listener);
    listener();
  }

  // A delay lets the user finish a word before the server objects to it.
  set({ text = this.text, view = this.view, fromCard = false }, delay = 0) {
    this.#fromCard = fromCard;
    Object.assign(this, { text, view });
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => {
      this.#typing = 0;
      this.#send();
    }, delay);
    this.#notify();
  }

  setStages(stages) {
    this.set({ text: stages.join(',') || 'copy', fromCard: true });
  }

  revert() {
    clearTimeout(this.#typing);
    this.#typing = 0;
    Object.assign(this, this.#running, { mistake: null });
    this.#notify();
  }

  // Takes up changes made elsewhere, unless the user is at work or the news is older than our own.
  follow(state, asked) {
    if (this.#sending || this.#typing || asked < this.#settled) return;
    this.#running = { text: state.pipeline, view: state.view };
    if (!this.mistake && (this.text.trim() !== state.pipeline || this.view !== state.view)) this.revert();
  }

  // One request is out at a time, and the next carries the newest text, so a drag builds no queue.
  async #send() {
    if (this.#sending) return;
    this.#sending = true;
    let sent;
    while (sent?.text !== this.text || sent.view !== this.view) {
      sent = { text: this.text, view: this.view };
      try {
        await this.#put(sent);
        this.#running = sent;
        this.mistake = null;
      } catch (error) {
        this.#refused(sent, error);
      }
      if (this.#typing) break;
    }
    this.#sending = false;
    this.#settled = performance.now();
    this.#notify();
  }

  // A view goes alone where it can, since the text of the starting pipeline may be refused.
  #put({ text, view }) {
    if (text === this.#running.text && view !== this.#running.view) return request('view', { method: 'PUT', body: view });
    return request('pipeline', { method: 'PUT', body: text, query: { view } });
  }

  #refused(sent, error) {
    if (!(error instanceof Refusal)) {
      this.mistake = { message: 'The server did not answer. Press Enter to try again.', stage: -1 };
    } else if (error.stage === splitStages(sent.text).length && sent.view !== 'plain') {
      // A view that does not suit the pipeline gives way, and the loop sends again.
      announce(`The ${sent.view} view needs a pipeline that ends in vectors, tensors or angles, as the Direction preset does.`);
      if (this.view === sent.view) this.view = sent.view === this.#running.view ? 'plain' : this.#running.view;
    } else {
      this.mistake = error;
    }
  }

  #notify() {
    for (const listener of this.#listeners) listener();
  }
}
