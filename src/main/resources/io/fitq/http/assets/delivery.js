import * as api from './api.js';

const PAUSE_MS = 1000;

/** Long enough for another instance to take over, and too short for the visitor to have forgotten. */
const GIVE_UP_MS = 40_000;

/** crypto.randomUUID is missing on a page that is served over plain HTTP. */
export const randomId = (bytes) => Array.from(
  crypto.getRandomValues(new Uint8Array(bytes)),
  (byte) => byte.toString(16).padStart(2, '0'),
).join('');

const pause = (ms) => new Promise((resolve) => { setTimeout(resolve, ms); });

/**
 * Sends an event so that it counts once, and again for as long as its fate is unknown. Throws an
 * error for the visitor to read unless it has counted. `onRetry` is told of each new attempt, and
 * `signal` ends them.
 */
export async function deliver(user, event, { onRetry, signal }) {
  // An answer is known by its query, also if another tab has given it, and a FORGET can be repeated.
  const known = event.step || event.type === 'FORGET' ? event : { ...event, eventId: randomId(16) };
  const deadline = performance.now() + GIVE_UP_MS;
  for (let retried = false; !signal.aborted && performance.now() < deadline; retried = true) {
    try {
      await api.send(user, known);
      return;
    } catch (error) {
      if (error.reason === 'DUPLICATE' && retried) {
        return;
      }
      if (['DUPLICATE', 'WRONG_STEP', 'WRONG_SESSION'].includes(error.reason)) {
        throw new Error('The session had moved on elsewhere, so this did not count.');
      }
      if (error.status < 502) {
        throw error;
      }
    }
    onRetry();
    await pause(PAUSE_MS);
  }
  throw new Error('The service did not confirm this. If nothing changes here once it is back, try again.');
}
