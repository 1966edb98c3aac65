// Wires the viewer's parts together.

import { getJSON } from './api.js';
import { mountEditor } from './editor.js';
import { mountPicker } from './picker.js';
import { draw, mountEnlarge } from './pictures.js';
import { Pipeline } from './pipeline.js';
import { mountPlots } from './plots.js';
import { mountPresets } from './presets.js';
import { Readout } from './readout.js';
import { mountSnapshot } from './snapshot.js';
import { FrameSocket } from './socket.js';
import { mountStages } from './stages.js';
import { StateWatcher } from './state.js';
import { showFailure, showState } from './status.js';
import { VideoLink } from './webrtc.js';

const pipeline = new Pipeline();
const readout = new Readout();
const plot = mountPlots();
mountSnapshot();
mountPresets(pipeline);
mountEditor(pipeline);

const socket = new FrameSocket(async (message) => {
  await draw(message);
  if (!message.live) return;
  readout.add(message, watcher.age(message.time));
  if (message.kind !== 'source') plot(message.values);
});

const video = new VideoLink((playing) => socket.adapt({ video: playing }));
mountEnlarge((inset) => socket.adapt({ inset }));

let wasOffline = false;
const watcher = new StateWatcher({
  onState(state, asked) {
    // After a break in the network, a socket can look open and be dead.
    if (wasOffline) socket.reconnect();
    wasOffline = false;
    pipeline.follow(state, asked);
    video.update(state);
    readout.show(state, video.figures);
    showState(state, socket.working);
  },
  onFailure(error) {
    wasOffline = true;
    readout.show(null);
    showFailure(error);
  },
});

function loadCatalog() {
  getJSON('stages').then((catalog) => {
    mountStages(pipeline, catalog);
    mountPicker(pipeline, catalog);
  }, () => setTimeout(loadCatalog, 1000));
}
loadCatalog();
