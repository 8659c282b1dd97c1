const REST_MS = 1000;

/** A read that is costly for the service is followed by a rest this many times as long. */
const COSTLY_REST = 10;

/** Reads again and again while the page is in view. An old answer never replaces a newer one. */
export class Poll {
  #job;
  #turn = 0;
  #timer;

  /** `show` gets each result of `read`, and `fail` each of its errors. */
  constructor({ read, show, fail, costly = false }) {
    this.#job = { read, show, fail, costly };
    this.refresh();
  }

  /** Drops a read that is under way too. `refresh` starts again. */
  stop() {
    clearTimeout(this.#timer);
    this.#turn++;
  }

  async refresh() {
    this.stop();
    const { read, show, fail, costly } = this.#job;
    const [turn, began] = [this.#turn, performance.now()];
    const result = await read().catch((error) => error);
    if (turn !== this.#turn) {
      return;
    }
    const failed = result instanceof Error;
    this.#rest(costly && !failed ? COSTLY_REST * (performance.now() - began) : 0);
    (failed ? fail : show)(result);
  }

  #rest(ms) {
    this.#timer = setTimeout(() => (document.hidden ? this.#rest(0) : this.refresh()), Math.max(REST_MS, ms));
  }
}
