// Live plots of the measurements.

import { byId, element, setText } from './dom.js';
import { figure } from './readout.js';

const span = 20000;
const measurements = [
  { key: 'edges', help: "The share of the result's pixels that are not zero", format: (v) => `${figure(100 * v)}%` },
  { key: 'mean', help: "The mean size of the result's pixels", format: figure },
  { key: 'peak', help: 'The largest size of a pixel of the result', format: figure },
  { key: 'focus', help: "The variance of the source's Laplacian: higher is sharper", format: figure },
];

// Returns a round number a little above the value.
function ceiling(value) {
  if (!(value > 0)) return 1;
  const unit = 10 ** Math.floor(Math.log10(value));
  return unit * [1.5, 2, 3, 4, 6, 8, 10, 15].find((step) => step * unit >= 1.1 * value);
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
    const top = ceiling(samples.reduce((most, sample) => Math.max(most, sample[this.key]), 0));
    const x = (sample) => width * (1 - (newest.at - sample.at) / span);
    const y = (value) => height - 1 - ((height - 9) * value) / top;
    setText(this.#value, this.format(newest[this.key]));

    pen.fillStyle = '#2a333f';
    for (const level of [top, top / 2]) pen.fillRect(0, Math.round(y(level)), width, 1);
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
    pen.fillText(this.format(top).replace(/\.0+(?=%|$)/, ''), 12, y(top) + 13);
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
    while (samples.length > 2 && performance.now() - samples[1].at > span) samples.shift();
    if (pending) return;
    pending = true;
    setTimeout(() => {
      pending = false;
      for (const plot of plots) plot.draw(samples);
    }, 100);
  };
}
