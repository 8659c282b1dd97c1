import { add, caption, draw, horizontalAxis, verticalAxis } from './chart.js';
import { setText, show } from './dom.js';
import { confidence, count, percent, plain } from './text.js';

const LARGEST_DOT = 7;

/**
 * Returns the outline of the band. Between two levels only the wider of their bounds is known to
 * hold, so it goes in steps.
 */
function outline(levels, x, y) {
  const edge = (bound, wider) => levels.slice(1).flatMap((level, i) => {
    const height = y(wider(levels[i][bound], level[bound]));
    return [`${x(levels[i].difficulty)},${height}`, `${x(level.difficulty)},${height}`];
  });
  return [...edge('upper', Math.max), ...edge('lower', Math.min).reverse()].join(' ');
}

function drawDemand(frame, { trait, levels, goal, share, estimate, lower, upper, certified }) {
  const { svg, top, right, bottom, left } = frame;
  const x = horizontalAxis(frame, [levels[0].difficulty, levels.at(-1).difficulty]);
  const y = verticalAxis(frame, [0, 1], percent);
  caption(frame, trait);
  add(svg, 'polygon', { class: 'band', points: outline(levels, x, y) });
  if (goal !== 'revenue') {
    add(svg, 'path', { class: 'target', d: `M${left},${y(share)}H${right}` });
  }

  const answered = levels.map((level) => ({ ...level, answers: level.asked - level.open })).filter(({ answers }) => answers > 0);
  const most = Math.max(20, ...answered.map(({ answers }) => answers));
  answered.forEach(({ difficulty, yes, answers }) => {
    const r = Math.max(1.5, LARGEST_DOT * Math.sqrt(answers / most));
    const dot = add(svg, 'circle', { class: 'dot share', cx: x(difficulty), cy: y(yes / answers), r });
    add(dot, 'title', {}, `${count(yes)} of ${count(answers)} said yes at ${plain(difficulty)}`);
  });

  if (estimate !== null) {
    add(svg, 'path', { class: 'line', d: `M${x(estimate)},${top}V${bottom}` });
  }
  if (certified && goal !== 'revenue') {
    add(svg, 'path', { class: 'certificate', d: `M${x(lower)},${y(share) - 5}v10m0,-5H${x(upper)}m0,-5v10` });
  }
}

/** Shows the share of a crowd that says yes at each level, and the band that holds it. */
export function showDemand(study) {
  setText('demand-band-key', `Band that holds the true share (${confidence(study.delta)})`);
  show('demand-certificate-key', study.certified && study.goal !== 'revenue');
  draw('demand-chart', (frame) => drawDemand(frame, study));
}
