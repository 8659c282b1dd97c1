import * as api from './api.js';
import { byId, element, named, setText, show } from './dom.js';
import { Poll } from './poll.js';
import { decimal } from './text.js';

const LIMIT = 8;

function rowOf({ itemId, probability, rating, because }) {
  const chance = `${decimal(100 * probability, 0)}%${rating === null ? '' : `, rating ${decimal(rating, 1)}`}`;
  const tags = because.map(({ tag }) => element('bdi', { className: 'tag' }, tag));
  return element('li', {}, element('span', {}, named(itemId), ...tags), element('span', { className: 'quiet chance' }, chance));
}

/** A user's top picks, kept up to date: they also move as the items are learnt. */
export class Picks {
  #poll;
  #shown = null;

  constructor(target) {
    this.#poll = new Poll({
      read: () => api.ranking(target, LIMIT),
      show: ({ items }) => this.#show(items, items.length === 0 ? 'No unanswered item is left.' : ''),
      fail: ({ message }) => this.#show([], message),
      costly: true,
    });
  }

  refresh() {
    this.#poll.refresh();
  }

  close() {
    this.#poll.stop();
    show('picks', false);
  }

  #show(items, message) {
    show('picks', true);
    setText('picks-message', message);
    // An equal list is left alone, so that a selection in it survives.
    if (JSON.stringify(items) !== this.#shown) {
      this.#shown = JSON.stringify(items);
      byId('picks-list').replaceChildren(...items.map(rowOf));
    }
  }
}
