import * as api from './api.js';
import { byId } from './text.js';
import { remember } from './memory.js';
import { showNotice, showSession } from './view.js';

const IDLE_MS = 1000;

export const pause = (ms) => new Promise((resolve) => { setTimeout(resolve, ms); });

const position = (session) => `${session?.sessionId} ${session?.status} ${session?.query?.step}`;

/** Keeps one user's session on the page up to date, and sends events to it. */
export class Watch {
  /** Undefined until the first look-up is back, and null if no session is stored. */
  session;
  #target;
  #stopped = false;
  #busy = false;
  #lastRead = Promise.resolve();
  #readFailed = false;
  /** The answer that the service has just counted, until a look-up shows its effect. */
  #given = null;

  constructor(target) {
    this.#target = target;
    this.#setBusy(false);
    this.#poll();
  }

  get trait() {
    return this.#target.trait;
  }

  stop() {
    this.#stopped = true;
  }

  /** Sends an event and waits for its effect. Until then, further events are dropped. */
  async send(event) {
    if (this.#busy) {
      return;
    }
    const asked = this.session?.query;
    let failure = '';
    this.#setBusy(true);
    this.#notify('');
    try {
      // A look-up that is under way could show the event's effect before its answer is noted.
      await this.#lastRead;
      const output = await api.send(this.#target, event);
      if ('response' in event && 'query' in output) {
        this.#given = { difficulty: asked.difficulty, response: event.response };
      }
    } catch (error) {
      failure = error.status === 409 ? `Rejected as ${error.reason}. ${error.message}` : error.message;
    }
    // After a rejection too: its cause is often that the session has moved on.
    await this.#refresh();
    if (failure !== '') {
      this.#notify(failure);
    }
    this.#setBusy(false);
  }

  async #poll() {
    while (!this.#stopped) {
      if (!this.#busy && (!document.hidden || this.session === undefined)) {
        await this.#refresh();
      }
      await pause(IDLE_MS);
    }
  }

  /** Reads one after another, so that an old answer never replaces a newer one. */
  #refresh() {
    this.#lastRead = this.#lastRead.then(() => this.#read()).catch((error) => {
      this.#readFailed = true;
      this.#notify(error.message);
    });
    return this.#lastRead;
  }

  async #read() {
    const known = this.session;
    // A trace costs the server real work, so it is asked for only once something has changed.
    const moved = known === undefined || position(await api.session(this.#target, false)) !== position(known);
    const session = moved ? await api.session(this.#target, true) : known;
    const profile = moved ? await api.profile(this.#target) : null;
    if (moved || this.#readFailed) {
      this.#readFailed = false;
      this.#notify('');
    }
    if (moved && !this.#stopped) {
      this.session = session && remember(session, known, profile, this.#given);
      this.#given = null;
      showSession(this.#target, this.session, profile);
    }
  }

  #notify(message) {
    if (!this.#stopped) {
      showNotice(message);
    }
  }

  #setBusy(busy) {
    this.#busy = busy;
    if (!this.#stopped) {
      byId('session').setAttribute('aria-busy', busy);
    }
  }
}
