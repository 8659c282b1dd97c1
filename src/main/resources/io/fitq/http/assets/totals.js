import { byId, element, setText } from './dom.js';
import { count, words } from './text.js';

let previous = null;

function showCounts(id, counts) {
  const rows = Object.entries(counts)
    .filter(([, value]) => value > 0)
    .map(([code, value]) => element('div', {}, element('dt', {}, words(code)), element('dd', {}, count(value))));
  byId(id).replaceChildren(...rows);
}

export function showTotals({ events, outcomes, rejections, questionsPerCertificate }) {
  const now = { events: Object.values(events).reduce((a, b) => a + b), at: performance.now() };
  if (previous !== null && now.events >= previous.events) {
    setText('event-rate', count(1000 * (now.events - previous.events) / (now.at - previous.at)));
  }
  previous = now;
  setText('total-events', count(now.events));
  setText('total-certified', count(outcomes.CERTIFIED));
  setText('questions-each', questionsPerCertificate === null ? '–' : count(questionsPerCertificate));
  showCounts('outcomes', outcomes);
  showCounts('rejections', rejections);
}
