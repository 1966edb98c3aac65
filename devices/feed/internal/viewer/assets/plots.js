// Live plots of the measurements.

import { byId, element, setText } from './dom.js';
import { figure } from './readout.js';

const span = 20000;
const mostSamples = 5000;
const measurements = [
  { key: 'edges', help: "The share of the result's pixels that are not zero", format: (v) => `${figure(100 * v)}%` },
  { key: 'mean', help: "The mean size of the result's pixels", format: figure },
  { key: 'peak', help: 'The largest size of a pixel of the result', format: figure },
  { key: 'focus', help: "The variance of the source's Laplacian: higher is sharper", format: figure },
];

// Returns round bounds around the values. They are a tenth of the largest apart at least, so that
// noise does not look like change.
function bounds(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = 10 ** Math.floor(Math.log10(Math.max(most - least, most / 10) || 1));
  const margin = Math.max(most - least, most / 10) / 4;
  return [Math.max(step * Math.floor((least - margin) / step), 0), step * Math.ceil((most + margin) / step) || 1];
}

class Plot {
  #canvas = element('canvas');
  #value = element('output', { ariaLive: 'off' }, '–');

  constructor(measurement) {
    Object.assign(this, measurement);
    this.node = element('div', { className: 'plot', title: `${this.help}, over the last ${span / 1000} s` },
      element('header', {}, element('h2', {}, this.key), this.#value), element('div', {}, this.#canvas));
  }

  draw(samples) {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    const pen = this.#canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    const newest = samples.at(-1);
    const [bottom, top] = bounds(samples.map((sample) => sample[this.key]));
    const x = (sample) => width * (1 - (newest.at - sample.at) / span);
    const y = (value) => height - 1 - ((height - 9) * (value - bottom)) / (top - bottom);
    setText(this.#value, this.format(newest[this.key]));

    pen.fillStyle = '#2a333f';
    for (const level of [top, (top + bottom) / 2]) pen.fillRect(0, Math.round(y(level)), width, 1);
    pen.fillStyle = pen.strokeStyle = getComputedStyle(this.#canvas).color;
    pen.lineWidth = 1.5;
    pen.lineJoin = 'round';
    for (const sample of samples) pen.lineTo(x(sample), y(sample[this.key]));
    pen.stroke();
    pen.lineTo(width, height);
    pen.lineTo(x(samples[0]), height);
    pen.globalAlpha = 0.12;
    pen.fill();
    pen.globalAlpha = 1;
    pen.fillStyle = '#93a0b0';
    pen.font = '10px system-ui, sans-serif';
    const label = (value) => this.format(value).replace(/\.0+(?=%|$)/, '');
    pen.fillText(label(top), 12, y(top) + 13);
    pen.fillText(label(bottom), 12, height - 7);
  }
}

// Returns the function that takes each frame's values.
export function mountPlots() {
  const plots = measurements.map((measurement) => new Plot(measurement));
  byId('plots').append(...plots.map((plot) => plot.node));
  const samples = [];
  let pending = false;
  return (values) => {
    samples.push({ at: performance.now(), ...values });
    while (samples.length > mostSamples || (samples.length > 2 && performance.now() - samples[1].at > span)) samples.shift();
    if (pending) return;
    pending = true;
    setTimeout(() => {
      pending = false;
      for (const plot of plots) plot.draw(samples);
    }, 100);
  };
}
