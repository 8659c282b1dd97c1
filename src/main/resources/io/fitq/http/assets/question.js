// A query as a question for a person. Each choice has its label, its key, the fields of its event,
// and how it is noted among the answers so far.

import { byId, element, named, setText, show } from './dom.js';
import { count, plain } from './text.js';

export const noteOf = (response, subject) => ({ text: `${response ? 'Yes' : 'No'} ${subject}`, tone: response ? 'good' : 'warn' });

const MOST_STEPS = 10;

const quantityOf = ({ name }) => (name === 'default' ? 'the difficulty' : name);

function yesOrNo({ itemId, difficulty }, trait) {
  const level = trait.level(difficulty);
  const subject = itemId === null ? `at ${level}` : `to ${itemId}`;
  const choice = (label, response) => ({ label, key: label[0], fields: { response }, note: noteOf(response, subject) });
  return {
    prompt: itemId === null ? `Would you say yes if ${quantityOf(trait)} were ${level}?` : `Would you say yes to ${itemId}?`,
    choices: [choice('Yes', true), choice('No', false)],
  };
}

/** Returns the marks of a scale: whole steps or half steps if they fit, and else tenths of it. */
function marksOf([lowest, highest]) {
  const span = highest - lowest;
  const steps = [span, 2 * span].find((number) => Number.isInteger(number) && number <= MOST_STEPS) ?? MOST_STEPS;
  return Array.from({ length: steps + 1 }, (_, step) => Number((lowest + span * step / steps).toPrecision(12)));
}

function rating({ itemId, difficulty }, trait) {
  const subject = itemId ?? `${quantityOf(trait)} at ${trait.level(difficulty)}`;
  const marks = marksOf(trait.ratings);
  const hasKeys = marks.every((mark) => plain(mark).length === 1);
  return {
    prompt: `How would you rate ${subject}?`,
    choices: marks.map((mark) => ({
      label: plain(mark),
      key: hasKeys ? plain(mark) : null,
      fields: { rating: mark },
      note: { text: `${plain(mark)} for ${subject}`, tone: mark >= trait.yesFrom ? 'good' : 'warn' },
    })),
  };
}

function pair({ itemId, versus }) {
  if (versus === null) {
    return { prompt: 'There are no two items to choose between. List them with fitq bank import.', choices: [] };
  }
  const choice = (label, key, fields, text) => ({ label, key, fields, note: { text, tone: '' } });
  return {
    prompt: 'Which do you prefer?',
    choices: [
      choice(itemId, 'A', { response: true }, `${itemId} over ${versus}`),
      choice('A tie', 'T', { tie: true }, `${itemId} level with ${versus}`),
      choice(versus, 'B', { response: false }, `${versus} over ${itemId}`),
    ],
  };
}

export const questionOf = (query, trait) => (trait.asksPairs ? pair : trait.ratings ? rating : yesOrNo)(query, trait);

/** Returns the fields that tie an event to its query, so that it counts once and for nothing else. */
export function echoOf({ sessionId, step, itemId, versus, difficulty }) {
  return { sessionId, step, ...(itemId === null ? { difficulty } : { itemId, versus }) };
}

/** The buttons stay from one question to the next, and so does the focus. */
function showChoices(choices) {
  const row = byId('choices');
  if (row.children.length !== choices.length) {
    row.replaceChildren(...choices.map((_, value) => element('button', { type: 'button', className: 'primary', value })));
  }
  choices.forEach(({ label, key }, place) => {
    const hint = key && key !== label ? element('kbd', { ariaHidden: true }, key) : '';
    row.children[place].replaceChildren(named(label), hint);
    row.children[place].ariaKeyShortcuts = key;
  });
}

export function showQuestion({ query, rule }, trait) {
  const { prompt, choices } = questionOf(query, trait);
  setText('step', count(query.step));
  setText('prompt', prompt);
  showChoices(choices);
  show('skip', query.itemId !== null);
  show('rough-progress', !['track', 'crowd'].includes(rule) || query.progress > 0);
  byId('progress').value = query.progress;
}
