import * as api from './api.js';
import { confirm } from './confirm.js';
import { deliver } from './delivery.js';
import { byId, setText, show } from './dom.js';
import { remember } from './memory.js';
import { Picks } from './picks.js';
import { Poll } from './poll.js';
import { showProfile } from './profile-view.js';
import { echoOf, questionOf } from './question.js';
import { showDamage, showSession } from './session-view.js';
import { chosenStart, showStarter } from './starter.js';

const position = (session) => `${session?.sessionId} ${session?.status} ${session?.query?.step}`;

/** One user on one trait, kept up to date on the page. It only looks, until it is told to answer. */
export class UserCard {
  #user;
  #trait;
  #poll;
  #picks = null;
  #closed = new AbortController();
  /** Undefined until a look-up is back, and null if no session is stored. */
  #session;
  /** The note of an answer that has just counted, until a look-up shows its effect. */
  #given = null;
  #answering = false;
  #busy = false;

  constructor(user, trait) {
    this.#user = user;
    this.#trait = trait;
    setText('who', user);
    setText('what', trait.name);
    setText('status', '');
    showStarter(trait);
    this.setAnswering(false);
    this.#setBusy(false);
    this.#poll = new Poll({ read: () => this.#read(), show: (found) => this.#show(found), fail: (error) => this.#fail(error) });
  }

  close() {
    this.#closed.abort();
    this.#poll.stop();
    this.#picks?.close();
    show('session', false);
  }

  setAnswering(answering) {
    this.#answering = answering;
    byId('session').classList.toggle('answering', answering);
    if (answering) {
      byId('question').focus({ preventScroll: true });
      byId('desk').scrollIntoView({ block: 'nearest' });
    }
  }

  /** Gives the answer that `pick` finds among the pending question's choices, if any. */
  answer(pick) {
    const query = this.#answering && this.#session?.query;
    const choice = query && pick(questionOf(query, this.#trait).choices);
    if (choice) {
      this.#send({ ...choice.fields, ...echoOf(query) }, choice.note);
    }
  }

  skip() {
    this.answer(() => ({ fields: { type: 'SKIP' } }));
  }

  async start() {
    const result = this.#session?.result;
    const lost = result?.certified ? 'certificate' : 'result';
    const isWanted = !result || result.rule === 'crowd'
      || await confirm(`Replace this ${lost}?`, `A new session takes the place of ${this.#user}’s ${lost}.`, 'Start again');
    if (isWanted && await this.#send(chosenStart())) {
      this.setAnswering(Boolean(this.#session?.query));
    }
  }

  async end() {
    const { sessionId } = this.#session;
    if (await confirm('End this session?', 'It ends with what is known so far, and cannot be taken up again.', 'End the session')) {
      await this.#send({ type: 'CLOSE', sessionId });
    }
  }

  async erase() {
    const [here, everywhere] = ['Erase on this trait', 'Erase on every trait'];
    const consequence = 'Their sessions, results and profiles are deleted. This cannot be undone.';
    const scope = await confirm(`Erase ${this.#user}?`, consequence, here, everywhere);
    if (scope && await this.#send(scope === here ? { type: 'FORGET' } : { type: 'FORGET', trait: undefined })) {
      setText('status', scope === here ? 'Erased on this trait.' : 'Erased on every trait.');
    }
  }

  /** Says whether the event has counted and the card is still there. Meanwhile others are dropped. */
  async #send(event, note = null) {
    const { signal } = this.#closed;
    if (this.#busy || signal.aborted) {
      return false;
    }
    this.#setBusy(true);
    setText('status', '');
    // A look-up that is under way could show the event's effect before its answer is noted.
    this.#poll.stop();
    const onRetry = () => signal.aborted || this.#tell('No reply yet. Trying again; this will count only once.');
    const failure = await deliver(this.#user, { trait: this.#trait.name, ...event }, { onRetry, signal }).catch((error) => error);
    if (!signal.aborted) {
      this.#given = failure ? null : note;
      // After a rejection too: its cause is often that the session has moved on.
      await this.#poll.refresh();
    }
    if (signal.aborted) {
      return false;
    }
    this.#tell(failure?.message ?? '');
    this.#setBusy(false);
    return !failure;
  }

  /** Returns null if nothing has changed, since a trace costs the service real work. */
  async #read() {
    const target = { user: this.#user, trait: this.#trait.name };
    if (this.#session && position(await api.session(target, false)) === position(this.#session)) {
      return null;
    }
    const [session, profile] = await Promise.all([api.session(target, true), api.profile(target)]);
    return { session, profile };
  }

  #show(found) {
    setText('notice', '');
    setText('stale', '');
    if (found === null) {
      return;
    }
    const { session, profile } = found;
    this.#session = session && remember(session, this.#session, profile, this.#given, this.#trait);
    this.#given = null;
    if (!session?.query) {
      this.setAnswering(false);
    }
    showSession(this.#session, this.#trait);
    showProfile(profile, this.#trait);
    this.#followPicks(profile !== null && this.#trait.hasItems && this.#trait.rule === 'track');
  }

  #followPicks(wanted) {
    if (!wanted) {
      this.#picks?.close();
      this.#picks = null;
    } else if (this.#picks) {
      this.#picks.refresh();
    } else {
      this.#picks = new Picks({ user: this.#user, trait: this.#trait.name });
    }
  }

  #fail(error) {
    if (error.reason === 'SESSION_DAMAGED') {
      this.#show({ session: null, profile: null });
      showDamage();
    } else if (this.#session === undefined) {
      setText('notice', error.message);
    } else {
      setText('stale', `${error.message} What is shown may be old.`);
    }
  }

  #tell(message) {
    setText('status', message);
    if (message !== '') {
      byId('status').scrollIntoView({ block: 'nearest' });
    }
  }

  #setBusy(busy) {
    this.#busy = busy;
    byId('session').ariaBusy = busy;
  }
}
