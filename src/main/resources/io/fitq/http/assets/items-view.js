import { add, caption, draw, verticalAxis } from './chart.js';
import { byId, element, named, setText, show } from './dom.js';
import { likelyRange } from './profile-view.js';
import { count, decimal } from './text.js';

const toneOf = (item) => (item.backwards ? 'backwards' : item.settled ? 'settled' : 'unsettled');

const reach = (item) => likelyRange({ estimate: 0, deviation: item.se_b ?? 0 }).upper;

/** Returns a cell with enough decimals to show the error, or the value itself if it has none. */
export function measureCell(value, error) {
  const digits = Math.min(8, Math.max(2, -Math.floor(Math.log10(error || Math.abs(value) || 1))));
  return element('td', {}, decimal(value, digits), element('small', {}, error === null ? '' : ` ± ${decimal(error, digits)}`));
}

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

/** One vague item would flatten the rest, so the widest tenth of the bars may run off the chart. */
function verticalRange(items) {
  const widest = items.map(reach).sort((a, b) => a - b)[Math.ceil(0.9 * items.length) - 1];
  const low = Math.min(...items.map((item) => item.b - Math.min(widest, reach(item))));
  const high = Math.max(...items.map((item) => item.b + Math.min(widest, reach(item))));
  return high - low > 1e-6 ? [low, high] : [low - 1, high + 1];
}

/** Draws each item's difficulty and its likely range, the easiest on the left. */
function drawItems(frame, items) {
  const y = verticalAxis(frame, verticalRange(items));
  caption(frame, 'items in order of difficulty');
  const lane = (frame.right - frame.left) / items.length;
  const r = Math.min(4, Math.max(1.25, lane / 3));
  [...items].sort((a, b) => a.b - b.b).forEach((item, place) => {
    const [x, at] = [frame.left + lane * (place + 0.5), y(item.b)];
    const mark = add(frame.svg, 'g', { class: `mark ${toneOf(item)}` });
    add(mark, 'title', {}, item.itemId);
    add(mark, 'path', { class: 'range', d: `M${x},${y(item.b - reach(item))}V${y(item.b + reach(item))}` });
    if (item.backwards) {
      add(mark, 'path', { d: `M${x},${at - 5}l5,5l-5,5l-5,-5z` });
    } else {
      add(mark, 'circle', { cx: x, cy: at, r });
    }
  });
}

export function showItems({ totals, items }) {
  show('items-found', totals.items > 0);
  setText('items-total', count(totals.items));
  setText('items-settled', count(totals.settled));
  setText('items-backwards', count(totals.backwards));
  setText('items-answers', count(totals.answers));
  const some = items.length === 0 ? 'No id contains that' : `${count(items.length)} of ${count(totals.items)} items`;
  setText('items-shown', items.length < totals.items ? some : 'All items');
  byId('items-rows').replaceChildren(...items.map(rowOf));
  show('items-figure', items.length > 1);
  if (items.length > 1) {
    draw('items-chart', (frame) => drawItems(frame, items));
  }
}
