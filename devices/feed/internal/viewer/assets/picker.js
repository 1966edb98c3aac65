// The catalogue of stages, from which one can be added or tried.

import { button, byId, element } from './dom.js';
import { splitStages, stageName } from './syntax.js';

function entry(pipeline, info) {
  const choose = (label, help, act) => button(label, () => {
    act();
    byId('picker').close();
  }, { className: 'small', title: help, ariaLabel: `${label} ${info.name}` });
  // The example has values for the parameters that need them.
  const stage = splitStages(info.example).find((text) => stageName(text) === info.name) ?? info.name;
  return element('li', {},
    element('div', { title: info.details ?? '' }, element('b', {}, info.name), element('p', {}, info.summary)),
    choose('Try', `Replace the pipeline with ${info.example}`, () => pipeline.set({ text: info.example, view: 'plain' })),
    choose('Add', `Put ${stage} at the end of the pipeline`, () => pipeline.setStages([...pipeline.stages, stage])));
}

export function mountPicker(pipeline, catalog) {
  const entries = catalog.map((info) => ({
    family: info.family, node: entry(pipeline, info), words: `${info.name} ${info.family} ${info.summary}`.toLowerCase(),
  }));
  const list = () => {
    const wanted = byId('search').value.trim().toLowerCase();
    const nodes = entries.filter(({ words }) => words.includes(wanted)).flatMap(({ family, node }, i, found) =>
      (family === found[i - 1]?.family ? [node] : [element('li', { className: 'family' }, element('h2', {}, family)), node]));
    byId('catalog').replaceChildren(...(nodes.length > 0 ? nodes : [element('li', {}, 'No stage matches.')]));
  };
  byId('search').oninput = list;
  byId('close-picker').onclick = () => byId('picker').close();
  byId('add').onclick = () => {
    byId('search').value = '';
    list();
    byId('picker').showModal();
  };
  list();
}
