// The status light, and the notice that explains it.

import { Refusal } from './api.js';
import { byId, setText } from './dom.js';

const labels = { live: 'Live', waiting: 'Waiting', lost: 'No signal' };
let announcement = { text: '', until: 0 };

function show(light, label, notice, offline) {
  byId('status').dataset.state = light;
  setText(byId('status'), label);
  const text = notice || (performance.now() < announcement.until ? announcement.text : '');
  setText(byId('notice'), text);
  byId('notice').hidden = !text;
  byId('pictures').classList.toggle('offline', offline);
}

export function showState(state, socketWorks) {
  if (socketWorks) show(state.signal, labels[state.signal], state.reason, false);
  else show('waiting', 'Connecting', '', true);
}

export function showFailure(error) {
  if (error instanceof Refusal && error.status === 401) {
    show('lost', 'Locked', 'The token has changed. Open the address that edgerow printed when it started.', true);
  } else {
    show('waiting', 'Reconnecting', 'The server does not answer. This page keeps trying.', true);
  }
}

// Shows a message for some seconds.
export function announce(text) {
  announcement = { text, until: performance.now() + 6000 };
}
