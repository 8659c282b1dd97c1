import { byId, element, named, setText } from './dom.js';
import { measureCell, showMeasures } from './measures.js';
import { count } from './text.js';

const LEADS = new Map([[true, 'Clear'], [false, 'Unclear'], [null, '']]);

function rowOf({ rank, itemId, score, se_score: error, votes, apartFromNext }) {
  return element(
    'tr',
    { className: apartFromNext === false ? 'close' : '' },
    element('th', { scope: 'row' }, element('small', { className: 'rank' }, count(rank)), named(itemId)),
    measureCell(score, error),
    element('td', {}, count(votes)),
    element('td', {}, LEADS.get(apartFromNext)),
  );
}

/** Shows the items that have votes, the best first. */
export function showLeaderboard({ totals, items }) {
  const ranked = items.filter(({ rank }) => rank !== null);
  const part = ranked.length < totals.voted ? `${count(ranked.length)} of ` : '';
  setText('items-shown', `Leaderboard of ${part}${count(totals.voted)} items`);
  byId('leaderboard-rows').replaceChildren(...ranked.map(rowOf));
  const marks = ranked.map(({ itemId, score, se_score: error }) => ({ name: itemId, estimate: score, deviation: error, tone: 'settled' }));
  showMeasures(marks, 'score by rank, with its likely range (90%)');
}
