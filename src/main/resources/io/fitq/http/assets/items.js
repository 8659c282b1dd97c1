import * as api from './api.js';
import { byId, setBadge, setText, show } from './dom.js';
import { showItems } from './items-view.js';
import { showLeaderboard } from './leaderboard-view.js';
import { Poll } from './poll.js';

const LIMIT = 100;

/** One trait's items, kept up to date on the page. */
export class ItemsCard {
  #trait;
  #poll;
  #closed = new AbortController();
  #shown = null;
  #hasVotes = false;

  constructor(trait) {
    this.#trait = trait;
    show('items', true);
    show('items-found', false);
    byId('items').classList.toggle('known', !trait.learnsItems);
    byId('items-search').value = '';
    byId('items-order').value = 'mostAnswered';
    show('leaderboard-order', false);
    setText('items-trait', trait.name);
    setText('items-message', 'Loading…');
    setBadge('items-kind', trait.learnsItems ? 'Learning' : 'Catalog');
    this.#poll = new Poll({
      read: () => api.items({ trait: trait.name, search: byId('items-search').value, order: byId('items-order').value, limit: LIMIT }),
      show: (list) => this.#show(list),
      fail: ({ message }) => setText('items-message', this.#shown ? `${message} What is shown may be old.` : message),
      costly: true,
    });
    const { signal } = this.#closed;
    byId('items-search').addEventListener('input', () => this.#poll.refresh(), { signal });
    byId('items-order').addEventListener('change', () => this.#poll.refresh(), { signal });
  }

  close() {
    this.#closed.abort();
    this.#poll.stop();
    show('items', false);
  }

  #show(list) {
    if (list.totals.voted > 0 && !this.#hasVotes) {
      this.#turnToLeaderboard();
      return;
    }
    const ranks = byId('items-order').value === 'leaderboard';
    setText('items-message', list.totals.items > 0 ? '' : this.#whyEmpty());
    show('items-found', list.totals.items > 0);
    byId('items').classList.toggle('ranks', ranks);
    // An equal list is left alone, so that a selection in the table survives.
    if (JSON.stringify([ranks, list]) !== this.#shown) {
      this.#shown = JSON.stringify([ranks, list]);
      (ranks ? showLeaderboard : showItems)(list);
    }
  }

  #turnToLeaderboard() {
    this.#hasVotes = true;
    show('leaderboard-order', true);
    byId('items-order').value = 'leaderboard';
    this.#poll.refresh();
  }

  #whyEmpty() {
    return this.#trait.learnsItems
      ? 'No items yet. An item appears here as soon as a response names it in itemId, or fitq bank import lists it.'
      : 'The catalog is empty. Fill it with fitq bank import.';
  }
}
