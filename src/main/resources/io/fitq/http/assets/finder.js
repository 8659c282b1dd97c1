// The form and the URL, which together say which user and trait are shown.

import { randomId } from './delivery.js';
import { byId, show } from './dom.js';

const ANY_TRAIT = '*';

let onChange;

const chosenTrait = () => (byId('trait').value === ANY_TRAIT ? byId('other-trait').value : byId('trait').value);

function announce(user, trait) {
  show('other-trait-field', byId('trait').value === ANY_TRAIT);
  const named = Object.entries({ user, trait }).filter(([, value]) => value !== '');
  history.replaceState(null, '', `?${new URLSearchParams(named)}`);
  onChange({ user, trait });
}

const lookUp = () => announce(byId('user').value, chosenTrait());

function beGuest() {
  byId('user').value = `guest-${randomId(4)}`;
  lookUp();
}

/** Fills the form from the URL, and from then on tells the listener what it names; '' is nothing. */
export function openFinder(traits, listener) {
  const url = new URLSearchParams(location.search);
  const trait = url.get('trait') || (traits.includes('default') || traits[0] === ANY_TRAIT ? 'default' : traits[0]);
  const isOther = !traits.includes(trait) && traits.includes(ANY_TRAIT);
  const offered = new Set(isOther ? traits : [...traits, trait]);
  offered.forEach((name) => byId('trait').add(new Option(name === ANY_TRAIT ? 'Another…' : name, name)));
  byId('trait').value = isOther ? ANY_TRAIT : trait;
  byId('other-trait').value = isOther ? trait : '';
  byId('user').value = url.get('user') ?? '';

  byId('finder').addEventListener('submit', lookUp);
  byId('trait').addEventListener('change', lookUp);
  // What the form no longer names leaves the page, so that nothing can count for it.
  byId('user').addEventListener('input', () => announce('', chosenTrait()));
  byId('other-trait').addEventListener('input', () => announce('', ''));
  byId('guest').addEventListener('click', beGuest);
  byId('next-guest').addEventListener('click', beGuest);
  byId('finder-fields').disabled = false;
  onChange = listener;
  lookUp();
}

byId('finder').addEventListener('submit', (event) => event.preventDefault());
