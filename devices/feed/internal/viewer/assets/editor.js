// The pipeline as text, with the server's objection marked in place.

import { byId, element, setText } from './dom.js';
import { split } from './syntax.js';

const typingPause = 500;

export function mountEditor(pipeline) {
  const text = byId('text');
  text.oninput = () => pipeline.set({ text: text.value }, typingPause);
  text.onscroll = () => (byId('marks').scrollTop = text.scrollTop);
  text.onkeydown = (event) => {
    if (event.key === 'Escape') pipeline.revert();
  };
  // Not keydown, which a phone's keyboard may not send for Enter.
  text.onbeforeinput = (event) => {
    if (event.inputType !== 'insertLineBreak') return;
    event.preventDefault();
    pipeline.set({ text: text.value });
  };
  byId('revert').onclick = () => pipeline.revert();

  pipeline.onChange(() => {
    const { mistake } = pipeline;
    if (text.value !== pipeline.text) text.value = pipeline.text;
    text.setAttribute('aria-invalid', mistake !== null);
    const marked = split(pipeline.text, ',').flatMap((stage, index) => [',', index === mistake?.stage ? element('mark', {}, stage) : stage]);
    byId('marks').replaceChildren(...marked.slice(1), ' ');
    byId('mistake').hidden = !mistake || pipeline.mistakeIsOnCard;
    setText(byId('error'), mistake?.message ?? '');
  });
}
