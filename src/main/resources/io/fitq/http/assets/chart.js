// What the charts share: their frame, their axes, and being drawn again when their size changes.

import { byId } from './dom.js';
import { decimal } from './text.js';

const MARGIN = { top: 8, right: 16, bottom: 40, left: 46 };

const drawings = new Map();

export function add(parent, name, attributes, text = '') {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

function redraw(svg) {
  const { width, height } = svg.getBoundingClientRect();
  svg.replaceChildren();
  if (width > 0) {
    drawings.get(svg)({ ...MARGIN, svg, right: width - MARGIN.right, bottom: height - MARGIN.bottom });
  }
}

const sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => redraw(target)));

/** Has `drawing` fill a chart. It gets a frame: the svg, and the four edges of the plot. */
export function draw(id, drawing) {
  drawings.set(byId(id), drawing);
  sizes.observe(byId(id));
  redraw(byId(id));
}

/** Returns a step of 1, 2 or 5 times a power of ten that cuts the span into at most so many parts. */
function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= span / parts);
}

const tickText = (value, step) => decimal(value, Math.max(0, -Math.floor(Math.log10(step))));

/** Draws the grid and its labels, and returns what maps a value to its height. */
export function verticalAxis({ svg, top, right, bottom, left }, [low, high], label = tickText) {
  const step = roundStep(high - low, 7);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const y = (value) => bottom - (bottom - top) * Math.min(1, Math.max(0, (value / step - first) / (last - first)));
  for (let tick = first; tick <= last; tick++) {
    const at = y(tick * step);
    add(svg, 'path', { class: 'grid', d: `M${left},${at}H${right}` });
    add(svg, 'text', { x: left - 8, y: at + 4, 'text-anchor': 'end' }, label(tick * step, step));
  }
  return y;
}

export function caption({ svg, right, bottom, left }, text) {
  add(svg, 'text', { x: (left + right) / 2, y: bottom + 33, 'text-anchor': 'middle' }, text);
}

/** Draws the labels below the plot, and returns what maps a value to its place from the left. */
export function horizontalAxis({ svg, right, bottom, left }, [low, high]) {
  const x = (value) => left + (right - left) * (value - low) / (high - low);
  const step = roundStep(high - low, Math.min(10, (right - left) / 50));
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++) {
    add(svg, 'text', { x: x(tick * step), y: bottom + 17, 'text-anchor': 'middle' }, tickText(tick * step, step));
  }
  return x;
}
