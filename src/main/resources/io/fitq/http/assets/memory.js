import { likelyRange } from './measures.js';
import { noteOf } from './question.js';

const MAX_POINTS = 200;

export const isTracked = (session) => session?.rule === 'track';

/**
 * Adds to a session the notes of its answers, and what the service does not keep but the page has
 * seen: the history of a session that has ended, or of one under the rule track. `known` is the
 * session as it was, and `given` the note of the answer that has just moved it.
 */
export function remember(session, known, profile, given, trait) {
  if (!session.result && !isTracked(session)) {
    return { ...session, notes: session.answers.map(({ response, difficulty }) => noteOf(response, `at ${trait.level(difficulty)}`)) };
  }
  const same = session.sessionId === known?.sessionId;
  const earlier = same ? known.trace : [];
  let trace = earlier;
  if (isTracked(session)) {
    if (profile && !trait.asksPairs && profile.responses !== earlier.at(-1)?.responses) {
      trace = [...earlier, { ...profile, ...likelyRange(profile) }].slice(-MAX_POINTS);
    }
  } else if (same && !session.result.certified) {
    trace = [...earlier, session];
  }
  // A list with a gap would mislead, so one that has missed an answer starts afresh.
  const own = same && given ? [given] : [];
  const whole = same && session.responses - known.responses <= own.length;
  return { ...session, trace, notes: whole ? [...known.notes, ...own] : own };
}
