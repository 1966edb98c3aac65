// Draws the source and the result.

import { byId, setText } from './dom.js';
import { decodePicture } from './message.js';

const pictures = byId('pictures');

export async function draw(message) {
  const picture = await decodePicture(message);
  if (message.kind === 'source') pictures.style.setProperty('--aspect', `${message.width} / ${message.height}`);
  else pictures.classList.toggle('dark', !message.live);
  if (!picture) return;

  const canvas = byId(message.kind === 'source' ? 'source' : 'result');
  if (canvas.width !== picture.width || canvas.height !== picture.height) {
    canvas.width = picture.width;
    canvas.height = picture.height;
  }
  const context = canvas.getContext('2d');
  if (picture instanceof ImageData) {
    context.putImageData(picture, 0, 0);
  } else {
    context.drawImage(picture, 0, 0);
    picture.close();
  }
}

export function mountEnlarge(onChange) {
  const enlarge = (on) => {
    pictures.classList.toggle('enlarged', on);
    setText(byId('enlarge'), on ? 'Split' : 'Enlarge');
    onChange(on);
  };
  byId('enlarge').onclick = byId('source-pane').onclick = () => enlarge(!pictures.classList.contains('enlarged'));
  enlarge(matchMedia('(max-width: 600px)').matches);
}
