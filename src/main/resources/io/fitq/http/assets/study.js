import * as api from './api.js';
import { showDemand } from './demand-chart.js';
import { setBadge, setText, show } from './dom.js';
import { Poll } from './poll.js';
import { confidence, count, decimal, digitsFor, interval, percent, plain, words } from './text.js';

const WHY_IT_ENDED = {
  OUT_OF_RANGE: 'the share of yeses does not cross inside the range of questions. A wider range may reach it',
  MAX_QUESTIONS: 'the study has asked as many people as it may',
  WRONG_DIRECTION: 'the share of yeses runs against the trait’s direction, so the band does not hold either',
};

function meaning({ certified, outcome, goal, share, epsilon, delta, tolerance }) {
  if (!certified) {
    return outcome === null ? 'Not certified yet. You may watch for as long as you like.' : `Not certified: ${WHY_IT_ENDED[outcome] ?? words(outcome)}.`;
  }
  const finding = goal === 'revenue'
    ? `This price earns within ${percent(tolerance)} of what the best one asked does`
    : `The estimate is within ${plain(epsilon)} of where ${percent(share)} say yes`;
  return `${finding}, with probability at least ${confidence(delta)}.`;
}

function showStudy(study) {
  const { people, open, certified, outcome, estimate, lower, upper } = study;
  const digits = digitsFor(study.epsilon);
  const isRevenue = study.goal === 'revenue';
  show('study-found', true);
  setText('study-message', '');
  setBadge('study-outcome', outcome === null ? 'Running' : words(outcome), certified ? 'good' : outcome ? 'warn' : '');
  setText('study-goal', isRevenue ? 'Best price' : `${percent(study.share)} say yes at`);
  setText('study-estimate', estimate === null ? '–' : isRevenue ? plain(estimate) : decimal(estimate, digits));
  setText('study-interval-name', isRevenue ? 'Prices that may be best' : certified ? 'Certified interval' : 'Any-time interval');
  setText('study-interval', interval(lower, upper, digits));
  setText('study-people', count(people));
  setText('study-meaning', `${meaning(study)}${open > 0 && outcome === null ? ` Questions still open: ${count(open)}.` : ''}`);
  showDemand(study);
}

/** A trait's study of a crowd, kept up to date on the page. */
export class StudyCard {
  #poll;

  constructor({ name }) {
    show('study', true);
    show('study-found', false);
    setText('study-trait', name);
    setText('study-message', 'Loading…');
    setBadge('study-outcome', 'Study');
    this.#poll = new Poll({ read: () => api.study(name), show: showStudy, fail: ({ message }) => setText('study-message', message) });
  }

  close() {
    this.#poll.stop();
    show('study', false);
  }
}
