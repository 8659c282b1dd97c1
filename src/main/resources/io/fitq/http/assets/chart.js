import { count, decimal } from './text.js';

const MARGIN = { top: 8, right: 14, bottom: 40, left: 40 };

export function add(svg, name, attributes, text = '') {
  const element = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

/** Returns a step of 1, 2 or 5 times a power of ten that cuts the span into at most so many parts. */
function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= span / parts);
}

/** Draws the grid and its labels between these edges, and returns what maps a value to its height. */
export function drawVerticalAxis(svg, [low, high], { top, right, bottom, left }) {
  const step = roundStep(high - low, 7);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const y = (value) => {
    const share = Math.min(1, Math.max(0, (value / step - first) / (last - first)));
    return bottom - (bottom - top) * share;
  };
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  for (let tick = first; tick <= last; tick++) {
    const at = y(tick * step);
    add(svg, 'path', { class: 'grid', d: `M${left},${at}H${right}` });
    add(svg, 'text', { x: left - 8, y: at + 4, 'text-anchor': 'end' }, decimal(tick * step, digits));
  }
  return y;
}

/** The first bounds are huge and would flatten the rest, so they may run off the chart. */
function verticalRange(trace, epsilon) {
  const bounds = trace.slice(Math.floor(trace.length / 8)).flatMap((p) => [p.lower, p.upper]);
  const estimates = trace.map((point) => point.estimate).filter((value) => value !== null);
  const centre = estimates.at(-1) ?? 0;
  const values = [...bounds, ...estimates].filter((value) => value !== null);
  return [Math.min(centre - 2 * epsilon, ...values), Math.max(centre + 2 * epsilon, ...values)];
}

/**
 * Draws the trace from the response `start` on. A null bound is infinite and reaches the edge; a null
 * estimate leaves a gap.
 */
export function drawChart(svg, trace, epsilon, certificate, start) {
  const { width, height } = svg.getBoundingClientRect();
  svg.replaceChildren();
  if (width === 0) {
    return;
  }
  const responses = Math.max(start + 10, certificate?.responses ?? trace.at(-1)?.responses ?? 0);
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (n) => MARGIN.left + (right - MARGIN.left) * (n - start) / (responses - start);
  const y = drawVerticalAxis(svg, verticalRange(trace, epsilon), { ...MARGIN, right, bottom });

  const xStep = Math.max(1, roundStep(responses - start, width / 70));
  for (let n = Math.ceil(start / xStep) * xStep; n <= responses; n += xStep) {
    add(svg, 'text', { x: x(n), y: bottom + 17, 'text-anchor': 'middle' }, count(n));
  }
  add(svg, 'text', { x: x((start + responses) / 2), y: height - 7, 'text-anchor': 'middle' }, 'responses');

  const band = start > 0 ? trace : [{ responses: 0, lower: null, upper: null }, ...trace];
  const upper = band.map((point) => `${x(point.responses)},${y(point.upper ?? Infinity)}`);
  const lower = band.map((point) => `${x(point.responses)},${y(point.lower ?? -Infinity)}`);
  add(svg, 'polygon', { class: 'band', points: [...upper, ...lower.reverse()].join(' ') });

  const path = certificate ? [...trace, certificate] : trace;
  const moves = path.map((point, i) => point.estimate === null
    ? ''
    : `${Number.isFinite(path[i - 1]?.estimate) ? 'L' : 'M'}${x(point.responses)},${y(point.estimate)}`);
  add(svg, 'path', { class: 'line', d: moves.join('') });

  const end = path.at(-1);
  if (certificate) {
    const ends = `M${x(end.responses) - 5},${y(end.upper)}h10m-5,0V${y(end.lower)}m-5,0h10`;
    add(svg, 'path', { class: 'certificate', d: ends });
  }
  if (Number.isFinite(end?.estimate)) {
    add(svg, 'circle', { class: 'dot', cx: x(end.responses), cy: y(end.estimate), r: 4 });
  }
}
