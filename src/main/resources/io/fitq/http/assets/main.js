import * as api from './api.js';
import { ItemWatch } from './items.js';
import { byId, setBadge } from './text.js';
import { showTotals } from './totals.js';
import { showChart, showNotice } from './view.js';
import { Watch, pause } from './watch.js';

const ANY_TRAIT = '*';
const SHUT = 'This server is not on loopback and has no http.token, so users and items cannot be looked up.';

const items = new ItemWatch();
let watch = null;
let instance = null;

/** Returns LEARNT or KNOWN for a trait that has items. */
function catalogOf(trait) {
  const name = instance?.traits.includes(trait) ? trait : ANY_TRAIT;
  return trait && instance && Object.hasOwn(instance.catalogs, name) ? instance.catalogs[name] : null;
}

function chosenTrait() {
  const chosen = byId('trait').value || 'default';
  return chosen === ANY_TRAIT ? byId('other-trait').value : chosen;
}

/** The items follow the form, so that they need no user. */
function showCatalog() {
  items.follow(instance?.access === 'SHUT' ? null : catalogOf(chosenTrait()), chosenTrait());
  byId('learnt-note').hidden = catalogOf(watch?.trait) !== 'LEARNT';
}

function follow(target) {
  watch?.stop();
  byId('session').hidden = true;
  watch = new Watch(target);
  history.replaceState(null, '', `?${new URLSearchParams(target)}`);
  showCatalog();
  // Out of the text field, so that Y and N answer.
  byId('look-up').focus();
}

function lookUp(event) {
  event.preventDefault();
  follow({ user: byId('user').value, trait: chosenTrait() });
}

/** Goes back to the user and the trait that the URL names. */
function resume() {
  const named = new URLSearchParams(location.search);
  if (named.get('user')) {
    byId('user').value = named.get('user');
    follow({ user: named.get('user'), trait: named.get('trait') || 'default' });
  }
}

async function start(event) {
  event.preventDefault();
  const epsilon = byId('epsilon').value;
  await watch.send({ type: 'START', epsilon: epsilon === '' ? undefined : Number(epsilon) });
  byId('question').focus();
}

/** The echo of the query makes the service refuse a repeat, and an answer from a stale tab. */
function answer(event) {
  const query = watch?.session?.query;
  if (query) {
    // A trait with items may ask without naming one, and must then be told what was shown.
    const unnamed = 'response' in event && query.itemId === null;
    const shown = unnamed ? { difficulty: query.difficulty } : {};
    watch.send({ ...event, ...shown, sessionId: query.sessionId, step: query.step });
  }
}

function onClick(id, event) {
  // The next question can be there before the second half of a double click.
  byId(id).addEventListener('click', (click) => click.detail !== 2 && answer(event));
}

function onKey(event) {
  if (event.target.matches('input, select') || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  const key = event.key.toLowerCase();
  if (event.repeat && key === 'enter') {
    event.preventDefault();
  } else if (!event.repeat && (key === 'y' || key === 'n')) {
    answer({ response: key === 'y' });
  }
}

function showOtherTrait() {
  byId('other-trait-field').hidden = byId('trait').value !== ANY_TRAIT;
}

function offerTraits(traits) {
  const select = byId('trait');
  if (select.length === 0 && traits.length > 0) {
    traits.forEach((name) => select.add(new Option(name === ANY_TRAIT ? 'Another…' : name, name)));
    const named = new URLSearchParams(location.search).get('trait') || 'default';
    if (traits.includes(named) || !traits.includes(ANY_TRAIT)) {
      select.value = traits.includes(named) ? named : 'default';
    } else {
      select.value = ANY_TRAIT;
      byId('other-trait').value = named;
    }
    showOtherTrait();
  }
}

async function followInstance() {
  for (;;) {
    try {
      instance = await api.instance();
      setBadge('health', instance.ready ? 'Ready' : 'Not ready', instance.ready ? 'good' : 'warn');
      byId('token-field').hidden = instance.access !== 'TOKEN';
      if (instance.access === 'SHUT' && watch === null) {
        showNotice(SHUT);
      }
      offerTraits(instance.traits);
      showTotals(instance);
      showCatalog();
    } catch {
      setBadge('health', 'Unreachable', 'warn');
    }
    await pause(1000);
  }
}

byId('finder').addEventListener('submit', lookUp);
byId('starter').addEventListener('submit', start);
byId('trait').addEventListener('change', showOtherTrait);
byId('trait').addEventListener('change', showCatalog);
onClick('yes', { response: true });
onClick('no', { response: false });
onClick('close', { type: 'CLOSE' });
document.addEventListener('keydown', onKey);
window.addEventListener('resize', () => showChart(watch?.session));
resume();
followInstance();
