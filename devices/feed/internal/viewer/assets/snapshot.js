// The snapshot button.

import { request } from './api.js';
import { byId, element } from './dom.js';
import { announce } from './status.js';

async function save() {
  const response = await request('snapshot.png');
  const href = URL.createObjectURL(await response.blob());
  element('a', { href, download: `edgerow-${response.headers.get('X-Sequence')}.png` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function mountSnapshot() {
  byId('snapshot').onclick = () => save().catch((error) => announce(`No snapshot: ${error.message}`));
}
