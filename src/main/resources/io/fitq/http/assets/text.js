// Everything reaches the document as text, never as markup.

export const byId = (id) => document.getElementById(id);

/** Leaves equal text alone, so that a selection survives and a screen reader stays quiet. */
export function setText(id, text) {
  if (byId(id).textContent !== String(text)) {
    byId(id).textContent = text;
  }
}

export function setBadge(id, text, tone = '') {
  setText(id, text);
  byId(id).className = `badge ${tone}`;
}

export const count = (value) => Math.round(value).toLocaleString('en');

export const decimal = (value, digits) => value.toFixed(digits).replace(/^-(?=[0.]*$)/, '').replace('-', '−');

const PLAIN_WORDS = { MAX_SKIPS: 'Too many skips' };

/** Turns a code such as OUT_OF_RANGE into "Out of range". */
export const words = (code) => PLAIN_WORDS[code] ?? code[0] + code.slice(1).toLowerCase().replaceAll('_', ' ');
