import { byId, element, named, setText } from './dom.js';
import { measureCell, showMeasures } from './measures.js';
import { count } from './text.js';

const toneOf = (item) => (item.backwards ? 'backwards' : item.settled ? 'settled' : 'unsettled');

function stateOf({ backwards, known, settled, answers }) {
  if (backwards) {
    return 'Backwards';
  }
  if (settled) {
    return known ? 'Known' : 'Settled';
  }
  return answers === 0 ? 'No answers yet' : 'Not settled';
}

function rowOf(item) {
  const group = item.group === null ? '' : element('small', {}, '  in ', named(item.group));
  return element(
    'tr',
    { className: toneOf(item) },
    element('th', { scope: 'row' }, named(item.itemId), group),
    measureCell(item.b, item.se_b),
    measureCell(item.a, item.se_a),
    element('td', { className: 'learning' }, count(item.answers)),
    element('td', { className: 'learning' }, stateOf(item)),
  );
}

export function showItems({ totals, items }) {
  setText('items-total', count(totals.items));
  setText('items-settled', count(totals.settled));
  setText('items-backwards', count(totals.backwards));
  setText('items-answers', count(totals.answers));
  const some = items.length === 0 ? 'No id contains that' : `${count(items.length)} of ${count(totals.items)} items`;
  setText('items-shown', items.length < totals.items ? some : 'All items');
  byId('items-rows').replaceChildren(...items.map(rowOf));
  const marks = items.map((item) => ({ name: item.itemId, estimate: item.b, deviation: item.se_b ?? 0, tone: toneOf(item) }));
  showMeasures(marks.sort((a, b) => a.estimate - b.estimate), 'items in order of difficulty');
}
