// A query as a question for a person. Each choice has its label, its key, the fields of its event,
// and how it is noted among the answers so far.

import { byId, element, setText, show } from './dom.js';
import { count } from './text.js';

export const noteOf = (response, subject) => ({ text: `${response ? 'Yes' : 'No'} ${subject}`, tone: response ? 'good' : 'warn' });

function yesOrNo({ itemId, difficulty }, trait) {
  const level = trait.level(difficulty);
  const quantity = trait.name === 'default' ? 'the difficulty' : trait.name;
  const subject = itemId === null ? `at ${level}` : `to ${itemId}`;
  const choice = (label, response) => ({ label, key: label[0], fields: { response }, note: noteOf(response, subject) });
  return {
    prompt: itemId === null ? `Would you say yes if ${quantity} were ${level}?` : `Would you say yes to ${itemId}?`,
    choices: [choice('Yes', true), choice('No', false)],
  };
}

export const questionOf = (query, trait) => yesOrNo(query, trait);

/** Returns the fields that tie an event to its query, so that it counts once and for nothing else. */
export function echoOf({ sessionId, step, itemId, difficulty }) {
  return { sessionId, step, ...(itemId === null ? { difficulty } : { itemId }) };
}

/** The buttons stay from one question to the next, and so does the focus. */
function showChoices(choices) {
  const row = byId('choices');
  if (row.children.length !== choices.length) {
    row.replaceChildren(...choices.map((_, value) => element('button', { type: 'button', className: 'primary', value })));
  }
  choices.forEach(({ label, key }, place) => {
    row.children[place].replaceChildren(element('bdi', {}, label), key ? element('kbd', { ariaHidden: true }, key) : '');
    row.children[place].ariaKeyShortcuts = key;
  });
}

export function showQuestion({ query, rule }, trait) {
  const { prompt, choices } = questionOf(query, trait);
  setText('step', count(query.step));
  setText('prompt', prompt);
  showChoices(choices);
  show('skip', query.itemId !== null);
  show('rough-progress', rule !== 'track' || query.progress > 0);
  byId('progress').value = query.progress;
}
