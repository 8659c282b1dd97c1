import { drawChart } from './chart.js';
import { isTracked, pointOf } from './memory.js';
import { byId, count, decimal, setBadge, setText, words } from './text.js';

const ANSWERS_SHOWN = 24;

/** Rounds down, so that the page never claims more confidence than there is. */
const confidence = (delta) => `${Math.min(99.9999, Math.floor((1 - delta) * 1e6 + 1e-6) / 1e4)}%`;

/** What a rule's promise rests on, where that is not the configured curve. */
const ASSUMPTIONS = {
  robust: 'however noisy the user is, if they err alike on both sides of it',
};

const WHY_IT_ENDED = {
  OUT_OF_RANGE: 'the user is near or beyond an end of the range of questions. A wider range may reach them',
  MAX_SKIPS: 'the user skipped too many questions',
};

/** Enough decimals to show a tenth of epsilon. */
const digitsFor = (epsilon) => Math.min(8, Math.max(2, Math.ceil(1 - Math.log10(epsilon))));

function meaning(session) {
  const { result, rule, epsilon, delta } = session;
  if (isTracked(session)) {
    return 'This rule follows the user as they change, and gives no certificate.';
  }
  const assumption = ASSUMPTIONS[rule] ?? 'if the user follows the model';
  const sure = `with probability at least ${confidence(delta)}, ${assumption}`;
  if (result?.certified) {
    return `The estimate is within ${epsilon} of the true value ${sure}.`;
  }
  if (result?.classification) {
    return `Classified as ${result.classification.toLowerCase()} the cut. The estimate itself is not certified.`;
  }
  const why = WHY_IT_ENDED[result?.outcome];
  const state = result ? 'Not certified' : 'Not certified yet';
  return `${state}${why ? `: ${why}` : ''}. The interval holds the true value ${sure}.`;
}

function showFigures(session) {
  const { estimate, lower, upper, result } = session;
  const digits = digitsFor(session.epsilon);
  const number = (value, otherwise) => (value === null ? otherwise : decimal(value, digits));
  setText('estimate', session.responses === 0 ? '–' : number(estimate, '–'));
  setText('interval-name', result?.certified ? 'Certified interval' : 'Any-time interval');
  setText('interval', `${number(lower, '−∞')} to ${number(upper, '∞')}`);
  setText('responses', count(session.responses));
  setText('meaning', meaning(session));
  // Under that rule the profile has the same figures, and an interval too.
  byId('figures').hidden = isTracked(session);
}

function showProfile(profile, session) {
  byId('profile').hidden = profile === null;
  if (profile === null) {
    return;
  }
  const { lower, upper } = pointOf(profile);
  const { certificate } = profile;
  const digits = digitsFor(session?.epsilon ?? profile.deviation);
  const date = (time) => new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  setText('profile-estimate', decimal(profile.estimate, digits));
  setText('profile-interval', `${decimal(lower, digits)} to ${decimal(upper, digits)}`);
  setText('profile-responses', count(profile.responses));
  const certified = certificate === null
    ? ''
    : ` Latest certificate: ${decimal(certificate.estimate, digitsFor(certificate.epsilon))} ± ${certificate.epsilon}, `
      + `of ${date(certificate.certifiedAt)}.`;
  setText('profile-meaning', `Approximate, and kept across sessions. Last response: ${date(profile.updatedAt)}.${certified}`);
}

function showAnswers({ answers, epsilon }) {
  byId('history').hidden = answers.length === 0;
  byId('answered').replaceChildren(...answers.slice(-ANSWERS_SHOWN).reverse().map(({ difficulty, response }) => {
    const entry = document.createElement('li');
    entry.className = `badge ${response ? 'good' : 'warn'}`;
    entry.textContent = `${response ? 'Yes' : 'No'} at ${decimal(difficulty, digitsFor(epsilon))}`;
    return entry;
  }));
}

function showQuestion({ step, itemId, difficulty, progress }, epsilon) {
  const level = decimal(difficulty, digitsFor(epsilon));
  setText('step', count(step));
  setText('prompt', itemId === null ? `Difficulty ${level}` : `Item ${itemId}, difficulty ${level}`);
  byId('progress').value = progress;
}

export function showChart(session) {
  const certificate = session?.result?.certified ? session : null;
  const drawn = session?.trace.length > (isTracked(session) ? 1 : 0);
  byId('figure').hidden = !drawn;
  setText('band-key', isTracked(session) ? 'Likely range (90%)' : 'Any-time interval');
  byId('certificate-key').hidden = certificate === null;
  if (drawn) {
    const start = isTracked(session) ? session.trace[0].responses : 0;
    drawChart(byId('chart'), session.trace, session.epsilon, certificate, start);
  }
}

/** Shows a user's session and profile on a trait. Each is null if none is stored. */
export function showSession({ user, trait }, session, profile) {
  byId('welcome').hidden = true;
  byId('session').hidden = false;
  byId('stored').hidden = session === null;
  byId('question').hidden = !session?.query;
  byId('starter').hidden = Boolean(session?.query);
  setText('who', user);
  setText('what', trait);
  setText('rule', session === null ? '' : `, rule ${session.rule}`);
  setText('start', session === null ? 'Start a session' : 'Start again');
  byId('precision').hidden = isTracked(session);
  byId('rough-progress').hidden = isTracked(session);
  showProfile(profile, session);
  if (session === null) {
    setBadge('outcome', 'No session');
    return;
  }
  showFigures(session);
  showAnswers(session);
  if (session.query) {
    setBadge('outcome', 'Open');
    showQuestion(session.query, session.epsilon);
  } else {
    setBadge('outcome', words(session.result.outcome), session.result.certified ? 'good' : 'warn');
  }
  showChart(session);
}

export function showNotice(message) {
  setText('notice', message);
  byId('notice').hidden = message === '';
}
