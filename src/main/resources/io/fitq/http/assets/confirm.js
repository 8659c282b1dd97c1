import { byId, element, setText } from './dom.js';

/** Asks before something is destroyed. Returns the chosen one of the labels, or '' for Cancel. */
export function confirm(title, consequence, ...labels) {
  const dialog = byId('confirm');
  setText('confirm-title', title);
  setText('confirm-text', consequence);
  byId('confirm-choices').replaceChildren(...labels.map((value) => element('button', { value, className: 'danger' }, value)));
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue), { once: true });
  });
}
