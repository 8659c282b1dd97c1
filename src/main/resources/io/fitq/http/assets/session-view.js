import { byId, element, setBadge, setText, show } from './dom.js';
import { isTracked } from './memory.js';
import { showQuestion } from './question.js';
import { confidence, count, decimal, digitsFor, interval, plain, words } from './text.js';
import { showTrace } from './trace-chart.js';

const ANSWERS_SHOWN = 24;

/** What a rule's promise rests on, where that is not the configured curve. */
const ASSUMPTIONS = {
  robust: 'however noisy the user is, if they err alike on both sides of it',
};

const WHY_IT_ENDED = {
  OUT_OF_RANGE: 'the user is near or beyond an end of the range of questions. A wider range may reach them',
  MAX_QUESTIONS: 'the session has asked as many questions as it may',
  BANK_EXHAUSTED: 'no item is left to ask',
  MAX_SKIPS: 'the user skipped too many questions',
};

function meaning(session) {
  const { result, rule, epsilon, delta } = session;
  if (isTracked(session)) {
    return 'This rule follows the user as they change, and gives no certificate.';
  }
  if (rule === 'crowd') {
    return 'A person answers once in a study. The certificate is the crowd’s, and not theirs.';
  }
  const assumption = ASSUMPTIONS[rule] ?? 'if the user follows the model';
  const sure = `with probability at least ${confidence(delta)}, ${assumption}`;
  if (result?.certified) {
    return `The estimate is within ${plain(epsilon)} of the true value ${sure}.`;
  }
  if (result?.classification) {
    return `Classified as ${result.classification.toLowerCase()} the cut. The estimate itself is not certified.`;
  }
  const why = WHY_IT_ENDED[result?.outcome];
  const state = result ? 'Not certified' : 'Not certified yet';
  return `${state}${why ? `: ${why}` : ''}. The interval holds the true value ${sure}.`;
}

function showFigures(session) {
  const { estimate, lower, upper, result, responses } = session;
  const digits = digitsFor(session.epsilon);
  setText('estimate', responses === 0 || estimate === null ? '–' : decimal(estimate, digits));
  setText('interval-name', result?.certified ? 'Certified interval' : 'Any-time interval');
  setText('interval', interval(lower, upper, digits));
  setText('responses', count(responses));
  setText('meaning', meaning(session));
  // Under track the profile has the figures, and under crowd the study.
  show('figures', !['track', 'crowd'].includes(session.rule));
}

function showAnswers(notes) {
  show('history', notes.length > 0);
  const latest = notes.slice(-ANSWERS_SHOWN).reverse();
  byId('answered').replaceChildren(...latest.map(({ text, tone }) => element('li', { className: `badge ${tone}` }, text)));
}

/** Shows a user's session on a trait, which is null if none is stored. */
export function showSession(session, trait) {
  show('session', true);
  show('stored', session !== null);
  show('starter', !session?.query);
  show('learnt-note', trait.learnsItems && !isTracked(session));
  byId('session').classList.toggle('open', Boolean(session?.query));
  byId('session').classList.toggle('pairs', trait.asksPairs);
  setText('rule', session?.rule ?? trait.rule);
  setText('start', session === null ? 'Start a session' : 'Start again');
  if (session === null) {
    setBadge('outcome', 'No session');
    return;
  }
  showFigures(session);
  showAnswers(session.notes);
  showTrace(session);
  const { query, result } = session;
  if (query) {
    setBadge('outcome', 'Open');
    showQuestion(session, trait);
  } else {
    setBadge('outcome', words(result.outcome), result.certified ? 'good' : result.outcome in WHY_IT_ENDED ? 'warn' : '');
  }
}

export function showDamage() {
  setBadge('outcome', 'Damaged', 'warn');
  setText('stale', 'The stored session cannot be read. A new session replaces it, or you can erase the user.');
}
