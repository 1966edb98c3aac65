// Takes a pipeline's text apart and puts it together. Only the server judges it.

const closers = { '[': ']', '"': '"', "'": "'" };

// Splits at a separator that is outside brackets and quotes, keeping every character.
export function split(text, separator) {
  const parts = [''];
  let closer = null;
  let atValue = true;
  for (const character of text) {
    if (!closer && character === separator) parts.push('');
    else parts[parts.length - 1] += character;
    if (closer === character) closer = null;
    else if (!closer && atValue) closer = closers[character];
    atValue = '=:'.includes(character) || (atValue && character <= ' ');
  }
  return parts;
}

export const splitStages = (text) => split(text, ',').map((stage) => stage.trim());

export const stageName = (stage) => stage.split(/[=:]/, 1)[0].trim().toLowerCase();

// Returns a stage's values by the names of its parameters.
export function readValues(stage, params) {
  const values = new Map();
  const start = stage.search(/[=:]/);
  if (start < 0) return values;
  let position = 0;
  for (const argument of split(stage.slice(start + 1), ':')) {
    const [, name = params[position++]?.name, value] = argument.match(/^(?:\s*(\w+)\s*=)?(.*)$/s);
    if (name && value.trim()) values.set(name.toLowerCase(), value.trim());
  }
  return values;
}

// Returns the stage with one value set, or left to its default if the value is empty.
export function withValue(stage, params, name, value) {
  const values = readValues(stage, params);
  if (value === '') values.delete(name);
  else values.set(name, value);
  const written = [];
  for (const param of params) {
    if (!values.has(param.name)) break;
    written.push(values.get(param.name));
    values.delete(param.name);
  }
  written.push(...[...values].map((pair) => pair.join('=')));
  return stageName(stage) + (written.length > 0 ? `=${written.join(':')}` : '');
}
