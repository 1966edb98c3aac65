// The rows of buttons for presets and views.

import { button, byId, press } from './dom.js';
import { splitStages, stageName } from './syntax.js';

const presets = [
  { label: 'Edges', text: 'binomial=5,canny=50:150', view: 'plain' },
  { label: 'Gradient', text: 'binomial=5,sobel,magnitude,gain=1', view: 'plain' },
  { label: 'Direction', text: 'binomial=5,sobel', view: 'hue' },
  { label: 'Laplacian', text: 'binomial=5,laplacian,gain=4', view: 'plain' },
];

const views = [
  { label: 'Plain', view: 'plain', help: 'Values as they are, and signed ones around grey' },
  { label: 'Auto', view: 'auto', help: 'Scaled to the peak' },
  { label: 'Hue', view: 'hue', help: 'Direction as colour' },
  { label: 'Quiver', view: 'quiver', help: 'Arrows on a grid' },
];

// A preset stays lit while its sliders move.
const outline = (text) => splitStages(text).map(stageName).join();

export function mountPresets(pipeline) {
  for (const [id, entries] of [['presets', presets], ['views', views]]) {
    for (const { label, text, view, help } of entries) {
      const node = button(label, () => pipeline.set({ text, view }), { title: help ?? text });
      byId(id).append(node);
      pipeline.onChange(() => press(node, text ? outline(text) === outline(pipeline.text) : view === pipeline.view));
    }
  }
}
