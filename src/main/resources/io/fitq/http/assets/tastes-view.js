import { byId, element, named, setText, show } from './dom.js';
import { decimal, digitsFor } from './text.js';

const SHOWN = 8;

const signed = (value, digits) => `${value > 0 ? '+' : ''}${decimal(value, digits)}`;

/** A bar from the middle: to the right for a liking, and to the left for a dislike. */
function barOf(estimate, longest) {
  const bar = element('span', { className: estimate > 0 ? 'likes' : 'dislikes' });
  bar.style.width = `${50 * Math.abs(estimate) / longest}%`;
  return element('span', { className: 'bar' }, bar);
}

function rowOf({ name, estimate, deviation }, longest) {
  const digits = digitsFor(deviation * 3);
  const figure = element('span', { className: 'quiet' }, `${signed(estimate, digits)} ± ${decimal(deviation, digits)}`);
  return element('li', {}, named(name), barOf(estimate, longest), figure);
}

/** Shows the strongest named tastes of a profile, the best liked first, and its hidden ones. */
export function showTastes(profile) {
  const tastes = (profile?.tastes ?? []).slice(0, SHOWN).sort((a, b) => b.estimate - a.estimate);
  const hidden = profile?.vector ?? [];
  // Against their deviations too, so that a taste that is barely known does not look strong.
  const longest = Math.max(...tastes.map(({ estimate, deviation }) => Math.abs(estimate) + deviation));
  show('tastes', tastes.length + hidden.length > 0);
  byId('tastes-list').replaceChildren(...tastes.map((taste) => rowOf(taste, longest)));
  setText('hidden-tastes', hidden.length > 0 ? `Hidden tastes, which have no names: ${hidden.map((value) => signed(value, 1)).join(', ')}.` : '');
}
