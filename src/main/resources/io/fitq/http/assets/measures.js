// A number with its standard error: in a table, and side by side with others in a chart.

import { add, caption, draw, verticalAxis } from './chart.js';
import { element, show } from './dom.js';
import { decimal } from './text.js';

/** Nine tenths of a normal belief lie within this many deviations of its mean. */
const DEVIATIONS = 1.645;

export const likelyRange = ({ estimate, deviation }) => ({
  lower: estimate - DEVIATIONS * deviation,
  upper: estimate + DEVIATIONS * deviation,
});

/** Returns a cell with enough decimals to show the error, or the value itself if it has none. */
export function measureCell(value, error) {
  const digits = Math.min(8, Math.max(2, -Math.floor(Math.log10(error || Math.abs(value) || 1))));
  return element('td', {}, decimal(value, digits), element('small', {}, error === null ? '' : ` ± ${decimal(error, digits)}`));
}

/** One vague item would flatten the rest, so the widest tenth of the bars may run off the chart. */
function verticalRange(marks) {
  const widest = marks.map(({ deviation }) => deviation).sort((a, b) => a - b)[Math.ceil(0.9 * marks.length) - 1];
  const ranges = marks.map(({ estimate, deviation }) => likelyRange({ estimate, deviation: Math.min(widest, deviation) }));
  const low = Math.min(...ranges.map(({ lower }) => lower));
  const high = Math.max(...ranges.map(({ upper }) => upper));
  return high - low > 1e-6 ? [low, high] : [low - 1, high + 1];
}

function drawMarks(frame, marks) {
  const y = verticalAxis(frame, verticalRange(marks));
  const lane = (frame.right - frame.left) / marks.length;
  const r = Math.min(4, Math.max(1.25, lane / 3));
  marks.forEach((mark, place) => {
    const [x, at] = [frame.left + lane * (place + 0.5), y(mark.estimate)];
    const { lower, upper } = likelyRange(mark);
    const group = add(frame.svg, 'g', { class: `mark ${mark.tone}` });
    add(group, 'title', {}, mark.name);
    add(group, 'path', { class: 'range', d: `M${x},${y(lower)}V${y(upper)}` });
    if (mark.tone === 'backwards') {
      add(group, 'path', { d: `M${x},${at - 5}l5,5l-5,5l-5,-5z` });
    } else {
      add(group, 'circle', { cx: x, cy: at, r });
    }
  });
}

/** Fills the items' chart. Each mark has a name, an estimate, a deviation and a tone. */
export function showMeasures(marks, text) {
  show('items-figure', marks.length > 1);
  if (marks.length > 1) {
    draw('items-chart', (frame) => {
      drawMarks(frame, marks);
      caption(frame, text);
    });
  }
}
