// The control for one parameter, made from its entry in the catalogue.

import { button, element, press } from './dom.js';

// Each maker returns its nodes, and a function that shows the value in force.
const makers = { number: slider, integer: slider, choice: buttons, file: matrix };

export function makeControl(param, set) {
  const isSwitch = param.type === 'integer' && param.min === 0 && param.max === 1;
  const { nodes, show } = isSwitch ? buttons({ ...param, choices: ['0', '1'] }, set) : (makers[param.type] ?? textField)(param, set);
  const label = element('span', { title: `${param.help}\n${param.accepts}` }, param.name);
  return {
    node: element('div', { className: 'control' }, label, ...nodes),
    show: (value) => show(value ?? param.default ?? ''),
  };
}

// Leaves a field alone while the user types in it.
function fill(field, value) {
  if (field !== document.activeElement) field.value = value;
}

function textField(param, set) {
  const field = element('input', {
    type: 'text', ariaLabel: `${param.name} value`, title: param.accepts, placeholder: param.derived ?? '',
    spellcheck: false, autocapitalize: 'off', onchange: () => set(field.value.trim()),
  });
  return { nodes: [field], show: (value) => fill(field, value) };
}

// Returns a round step that divides a range into some hundreds.
const fineStep = (range) => 10 ** Math.floor(Math.log10(range / 100));

function asNumber(text) {
  const [top, bottom = 1] = text.split('/');
  return text === '' ? NaN : top / bottom;
}

// The slider covers the usual values, and the field beside it takes any.
function slider(param, set) {
  const step = param.step || fineStep(param.usual_max - param.usual_min);
  const min = param.step ? param.usual_min : Number((Math.ceil(param.usual_min / step - 1e-9) * step).toPrecision(12));
  const field = textField(param, set);
  const range = element('input', {
    type: 'range', ariaLabel: param.name, title: param.help, min, max: param.usual_max, step,
    oninput: () => set((field.nodes[0].value = range.value)),
  });
  const show = (value) => {
    field.show(value);
    const number = asNumber(value);
    range.classList.toggle('unset', Number.isNaN(number));
    if (!Number.isNaN(number)) range.value = number;
    range.style.setProperty('--filled', `${(100 * (range.value - min)) / (param.usual_max - min)}%`);
  };
  return { nodes: [range, ...field.nodes], show };
}

function buttons(param, set) {
  const nodes = param.choices.map((choice) => button(choice, () => set(choice)));
  const group = element('div', { className: 'choices', role: 'group', ariaLabel: param.name, title: param.help }, ...nodes);
  return { nodes: [group], show: (value) => nodes.forEach((node) => press(node, node.textContent === value.toLowerCase())) };
}

// A page may not name a file, so it writes the matrix out, a row to a line. One that is pasted with
// brackets or semicolons keeps its rows.
function matrix(param, set) {
  const rows = (text) => text.split(/\],?|[[;\n]/).map((row) => row.trim()).filter(Boolean);
  const field = element('textarea', {
    rows: 3, wrap: 'off', ariaLabel: param.name, title: param.help, spellcheck: false, placeholder: '1 2 1\n2 4 2\n1 2 1',
    onchange: () => set(`[${rows(field.value).join(';')}]`),
  });
  const show = (value) => fill(field, value.startsWith('[') ? value.slice(1, -1).split(/\s*;\s*/).join('\n') : value);
  return { nodes: [field], show };
}
