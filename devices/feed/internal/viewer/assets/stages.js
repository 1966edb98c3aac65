// A card for each stage of the pipeline, with the controls that the catalogue describes.

import { makeControl } from './controls.js';
import { button, byId, element, setText } from './dom.js';
import { readValues, stageName, withValue } from './syntax.js';

class Card {
  constructor(pipeline, index, name, info) {
    const edit = (change) => {
      const { stages } = pipeline;
      change(stages);
      pipeline.setStages(stages);
    };
    const tool = (label, help, disabled, change) => button(label, () => edit(change), { title: help, ariaLabel: `${help}: ${name}`, disabled });
    const moveTo = (place) => (stages) => stages.splice(place, 0, ...stages.splice(index, 1));

    this.params = info?.params ?? [];
    this.controls = this.params.map((param) =>
      makeControl(param, (value) => edit((stages) => (stages[index] = withValue(stages[index], this.params, param.name, value)))));
    this.error = element('p', { className: 'error', role: 'alert', hidden: true });
    this.node = element('li', { className: 'stage' },
      element('div', { className: 'title' },
        element('h3', {}, name),
        tool('↑', 'Move up', index === 0, moveTo(index - 1)),
        tool('↓', 'Move down', index === pipeline.stages.length - 1, moveTo(index + 1)),
        tool('×', 'Remove', false, (stages) => stages.splice(index, 1))),
      element('p', {}, info?.summary ?? 'There is no such stage.'),
      ...this.controls.map((control) => control.node),
      this.error);
  }

  namesFile(stage) {
    const values = readValues(stage, this.params);
    return this.params.some(({ type, name }) => type === 'file' && values.has(name) && !values.get(name).startsWith('['));
  }

  show(stage, mistake, explain) {
    const values = readValues(stage, this.params);
    this.params.forEach((param, i) => this.controls[i].show(values.get(param.name)));
    this.node.classList.toggle('wrong', mistake !== null);
    this.error.hidden = !(mistake && explain);
    setText(this.error, mistake?.message ?? '');
  }
}

// Says so ahead, since the refusal would show on the file's card and not by the slider that was moved.
function warnOfFiles(stages, cards) {
  const stage = stages.find((text, index) => cards[index].namesFile(text));
  byId('locked').hidden = !stage;
  setText(byId('locked'), stage ? `${stageName(stage)} names a file, which only the command line may do, so changes to this pipeline are refused. ` +
    'Type the numbers in its card in place of the name, pick a preset, or restart edgerow with the values that you want.' : '');
}

export function mountStages(pipeline, catalog) {
  let cards = [];
  let outline = null;
  pipeline.onChange(() => {
    const { stages, mistake } = pipeline;
    const names = stages.map(stageName);
    // Cards outlive a change of values, or a slider would vanish in mid-drag.
    if (outline !== names.join()) {
      outline = names.join();
      cards = names.map((name, index) => new Card(pipeline, index, name, catalog.find((info) => info.name === name)));
      byId('stages').replaceChildren(...cards.map((card) => card.node));
    }
    cards.forEach((card, index) => card.show(stages[index], index === mistake?.stage ? mistake : null, pipeline.mistakeIsOnCard));
    warnOfFiles(stages, cards);
  });
}
