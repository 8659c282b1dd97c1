import * as api from './api.js';
import { drawItems, showItems } from './itemview.js';
import { byId, setBadge, setText } from './text.js';

const LIMIT = 100;
const IDLE_MS = 2000;

/** A list reads all of a trait's items, so the page rests this many times as long as it waited. */
const REST = 10;

/** Keeps one trait's items on the page up to date. */
export class ItemWatch {
  #kind = null;
  #trait = null;
  /** Counts the requests, so that an old answer never replaces a newer one. */
  #latest = 0;
  #timer;
  #shown = null;

  constructor() {
    byId('items-order').addEventListener('change', () => this.#refresh());
    byId('token').addEventListener('change', () => this.#refresh());
    document.addEventListener('visibilitychange', () => this.#refresh());
    window.addEventListener('resize', () => this.#shown && drawItems(this.#shown.items));
  }

  /** `kind` is LEARNT or KNOWN, or null for a trait whose items cannot be shown. */
  follow(kind, trait) {
    if (kind === this.#kind && trait === this.#trait) {
      return;
    }
    this.#kind = kind;
    this.#trait = trait;
    this.#shown = null;
    byId('items').hidden = kind === null;
    byId('items').classList.toggle('plain', kind === 'KNOWN');
    byId('items-found').hidden = true;
    setText('items-trait', trait);
    setText('items-message', 'Loading…');
    setBadge('items-kind', kind === 'KNOWN' ? 'Catalog' : 'Learning');
    this.#refresh();
  }

  async #refresh() {
    clearTimeout(this.#timer);
    const turn = ++this.#latest;
    if (this.#kind === null || document.hidden) {
      return;
    }
    const began = performance.now();
    const query = { trait: this.#trait, order: byId('items-order').value, limit: LIMIT };
    const list = await api.items(query).catch((error) => error);
    if (turn !== this.#latest) {
      return;
    }
    const failed = list instanceof Error;
    const rest = failed ? 0 : REST * (performance.now() - began);
    this.#timer = setTimeout(() => this.#refresh(), Math.max(IDLE_MS, rest));
    if (failed) {
      setText('items-message', this.#shown ? `${list.message} The figures below may be old.` : list.message);
      return;
    }
    setText('items-message', list.totals.items > 0 ? '' : this.#whyEmpty());
    // An equal list is left alone, so that a selection in the table survives.
    if (JSON.stringify(list) !== JSON.stringify(this.#shown)) {
      this.#shown = list;
      showItems(list);
    }
  }

  #whyEmpty() {
    return this.#kind === 'KNOWN'
      ? 'The catalog is empty. Fill it with fitq bank import.'
      : 'No items yet. An item appears here as soon as a response names it in itemId, or fitq bank import lists it.';
  }
}
