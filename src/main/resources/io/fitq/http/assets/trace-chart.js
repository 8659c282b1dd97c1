import { add, caption, draw, horizontalAxis, verticalAxis } from './chart.js';
import { setText, show } from './dom.js';
import { isTracked } from './memory.js';

/** The first bounds are huge and would flatten the rest, so they may run off the chart. */
function verticalRange(trace, epsilon) {
  const bounds = trace.slice(Math.floor(trace.length / 8)).flatMap((point) => [point.lower, point.upper]);
  const estimates = trace.map((point) => point.estimate).filter((value) => value !== null);
  const centre = estimates.at(-1) ?? 0;
  const values = [...bounds, ...estimates].filter((value) => value !== null);
  return [Math.min(centre - 2 * epsilon, ...values), Math.max(centre + 2 * epsilon, ...values)];
}

/** A null bound is infinite and reaches the edge; a null estimate leaves a gap. */
function drawTrace(frame, session) {
  const { svg } = frame;
  const { trace, epsilon, result } = session;
  const start = isTracked(session) ? trace[0].responses : 0;
  const path = result?.certified ? [...trace, session] : trace;
  const end = path.at(-1);
  const x = horizontalAxis(frame, [start, Math.max(start + 10, end.responses)]);
  const y = verticalAxis(frame, verticalRange(trace, epsilon));
  caption(frame, 'responses');

  const band = start > 0 ? trace : [{ responses: 0, lower: null, upper: null }, ...trace];
  const upper = band.map((point) => `${x(point.responses)},${y(point.upper ?? Infinity)}`);
  const lower = band.map((point) => `${x(point.responses)},${y(point.lower ?? -Infinity)}`);
  add(svg, 'polygon', { class: 'band', points: [...upper, ...lower.reverse()].join(' ') });

  const moves = path.map((point, i) => (point.estimate === null
    ? ''
    : `${Number.isFinite(path[i - 1]?.estimate) ? 'L' : 'M'}${x(point.responses)},${y(point.estimate)}`));
  add(svg, 'path', { class: 'line', d: moves.join('') });

  if (result?.certified) {
    add(svg, 'path', { class: 'certificate', d: `M${x(end.responses) - 5},${y(end.upper)}h10m-5,0V${y(end.lower)}m-5,0h10` });
  }
  if (Number.isFinite(end.estimate)) {
    add(svg, 'circle', { class: 'dot', cx: x(end.responses), cy: y(end.estimate), r: 4 });
  }
}

/** Shows a session's estimate and its interval, response by response. */
export function showTrace(session) {
  const hasTrace = session.trace.length > 1;
  show('figure', hasTrace);
  show('certificate-key', session.result?.certified);
  setText('band-key', isTracked(session) ? 'Likely range (90%)' : 'Any-time interval');
  if (hasTrace) {
    draw('chart', (frame) => drawTrace(frame, session));
  }
}
