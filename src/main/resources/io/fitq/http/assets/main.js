import * as api from './api.js';
import { connectControls } from './controls.js';
import { byId, setBadge, setText, show } from './dom.js';
import { openFinder } from './finder.js';
import { ItemsCard } from './items.js';
import { Poll } from './poll.js';
import { StudyCard } from './study.js';
import { showTotals } from './totals.js';
import { traitOf } from './trait.js';
import { UserCard } from './user.js';

/** What the form names. */
let wanted = null;
/** Null until the service has described the wanted trait. */
let trait = null;
let describing = null;
let traitCard = null;
let userCard = null;

function showUser() {
  userCard?.close();
  userCard = trait && wanted.user ? new UserCard(wanted.user, trait) : null;
  show('welcome', userCard === null);
}

function showTrait(description) {
  describing.stop();
  setText('notice', '');
  trait = traitOf(description);
  traitCard = trait.rule === 'crowd' ? new StudyCard(trait) : trait.hasItems ? new ItemsCard(trait) : null;
  showUser();
}

function follow(named) {
  wanted = named;
  setText('notice', '');
  if (trait?.name !== named.trait) {
    trait = null;
    traitCard?.close();
    describing?.stop();
    describing = named.trait === '' ? null : new Poll({
      read: () => api.trait(named.trait),
      show: showTrait,
      fail: (error) => setText('notice', error.message),
    });
  }
  showUser();
}

function showInstance(instance) {
  setBadge('health', instance.ready ? 'Ready' : 'Not ready', instance.ready ? 'good' : 'warn');
  show('token-field', instance.access === 'TOKEN');
  showTotals(instance);
  if (byId('trait').length === 0 && instance.traits.length > 0) {
    openFinder(instance.traits, follow);
  }
}

connectControls(() => userCard);
new Poll({ read: api.instance, show: showInstance, fail: () => setBadge('health', 'Unreachable', 'warn') });
