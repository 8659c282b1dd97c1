// What a visitor is told and can choose before a session.

import { byId, setText, show } from './dom.js';
import { count, plain } from './text.js';

const lengthText = (questions) => (questions === null ? 'over 1,000 questions' : `about ${count(questions)} questions`);

/** A wider margin is offered only if it takes at most this share of the questions. */
const WORTHWHILE = 0.75;

const QUIZ = 10;

/** Returns the kinds of session on offer, as their labels and the fields of their START. */
function offersOf({ lengths, rule, hasItems }) {
  if (rule === 'track' && hasItems) {
    return [{ label: `A quiz of ${QUIZ} questions`, fields: { budget: QUIZ } }, { label: 'As long as you like', fields: {} }];
  }
  const isWorthwhile = ({ questions }, place) => place === 0
    || (questions !== null && questions <= WORTHWHILE * (lengths[place - 1].questions ?? Infinity));
  return lengths.filter(isWorthwhile).map(({ epsilon, questions }, place) => ({
    label: `± ${plain(epsilon)}: ${lengthText(questions)}`,
    fields: place === 0 ? {} : { epsilon },
  }));
}

function howToAnswer({ hasItems, range, rising }) {
  const [yes, no] = rising ? ['above', 'below'] : ['below', 'above'];
  return hasItems
    ? 'You will be asked about this trait’s items.'
    : `Think of a limit between ${plain(range[0])} and ${plain(range[1])}. Say yes ${yes} it, and no ${no} it.`;
}

function howLong({ rule, budget, lengths }) {
  if (rule === 'track') {
    return 'Stop when you like.';
  }
  if (rule === 'crowd') {
    return 'Each person gets one question in a study.';
  }
  if (rule === 'budget') {
    return `It takes ${count(budget)} questions.`;
  }
  return lengths.length > 0 ? `It takes ${lengthText(lengths[0].questions)}.` : '';
}

export function showStarter(trait) {
  const offers = offersOf(trait);
  const length = offers.length > 1 ? '' : howLong(trait);
  setText('instructions', `${howToAnswer(trait)} ${length} Your answers are real events.`);
  byId('offer').replaceChildren(...offers.map(({ label, fields }) => new Option(label, JSON.stringify(fields))));
  setText('offer-name', trait.lengths.length > 0 ? 'Margin, and the expected length' : 'Length');
  show('offer-field', offers.length > 1);
}

export const chosenStart = () => ({ type: 'START', ...JSON.parse(byId('offer').value || '{}') });
