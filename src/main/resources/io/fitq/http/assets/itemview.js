import { add, drawVerticalAxis } from './chart.js';
import { DEVIATIONS } from './memory.js';
import { byId, count, decimal, setText } from './text.js';

const MARGIN = { top: 8, right: 14, bottom: 28, left: 46 };

const toneOf = (item) => (item.backwards ? 'backwards' : item.settled ? 'settled' : 'unsettled');

const reach = (item) => DEVIATIONS * (item.se_b ?? 0);

/** Enough decimals to show the error, or for a known item the value itself. */
function digitsFor(value, error) {
  const size = error || Math.abs(value) || 1;
  return Math.min(8, Math.max(2, -Math.floor(Math.log10(size))));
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

function append(parent, name, text = '') {
  const element = parent.appendChild(document.createElement(name));
  element.textContent = text;
  return element;
}

function rowOf(item) {
  const row = document.createElement('tr');
  row.className = toneOf(item);
  const name = append(row, 'th');
  name.scope = 'row';
  append(name, 'bdi', item.itemId);
  if (item.group !== null) {
    append(append(name, 'small', '  in '), 'bdi', item.group);
  }
  for (const [value, error] of [[item.b, item.se_b], [item.a, item.se_a]]) {
    const digits = digitsFor(value, error);
    append(append(row, 'td', decimal(value, digits)), 'small', error === null ? '' : ` ± ${decimal(error, digits)}`);
  }
  append(row, 'td', count(item.answers)).className = 'learning';
  append(row, 'td', stateOf(item)).className = 'learning';
  return row;
}

/** One vague item would flatten the rest, so the widest tenth of the bars may run off the chart. */
function verticalRange(items) {
  const widest = items.map(reach).sort((a, b) => a - b)[Math.ceil(0.9 * items.length) - 1];
  const low = Math.min(...items.map((item) => item.b - Math.min(widest, reach(item))));
  const high = Math.max(...items.map((item) => item.b + Math.min(widest, reach(item))));
  return high - low > 1e-6 ? [low, high] : [low - 1, high + 1];
}

/** Draws each item's difficulty and its likely range, the easiest on the left. */
export function drawItems(items) {
  const svg = byId('items-chart');
  const { width, height } = svg.getBoundingClientRect();
  svg.replaceChildren();
  if (width === 0 || items.length === 0) {
    return;
  }
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const y = drawVerticalAxis(svg, verticalRange(items), { ...MARGIN, right, bottom });
  const middle = (MARGIN.left + right) / 2;
  add(svg, 'text', { x: middle, y: height - 7, 'text-anchor': 'middle' }, 'items in order of difficulty');

  const lane = (right - MARGIN.left) / items.length;
  const r = Math.min(4, Math.max(1.25, lane / 3));
  [...items].sort((a, b) => a.b - b.b).forEach((item, place) => {
    const [x, at] = [MARGIN.left + lane * (place + 0.5), y(item.b)];
    const mark = add(svg, 'g', { class: `mark ${toneOf(item)}` });
    add(mark, 'title', {}, `${item.itemId}: ${decimal(item.b, digitsFor(item.b, item.se_b))}`);
    add(mark, 'path', { class: 'range', d: `M${x},${y(item.b - reach(item))}V${y(item.b + reach(item))}` });
    if (item.backwards) {
      add(mark, 'path', { d: `M${x},${at - 5}l5,5l-5,5l-5,-5z` });
    } else {
      add(mark, 'circle', { cx: x, cy: at, r });
    }
  });
}

export function showItems({ totals, items }) {
  byId('items-found').hidden = totals.items === 0;
  setText('items-total', count(totals.items));
  setText('items-settled', count(totals.settled));
  setText('items-backwards', count(totals.backwards));
  setText('items-answers', count(totals.answers));
  setText('items-shown', items.length < totals.items ? `${count(items.length)} of ${count(totals.items)} items` : 'All items');
  byId('items-rows').replaceChildren(...items.map(rowOf));
  drawItems(items);
}
