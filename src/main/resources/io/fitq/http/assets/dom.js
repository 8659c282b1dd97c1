// Everything reaches the document as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function show(id, shown) {
  byId(id).hidden = !shown;
}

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

/** Returns a new element. A child that is a string becomes text. */
export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Returns a user's own text, which may run from right to left, kept apart from the text around it. */
export const named = (text) => element('bdi', {}, text);
