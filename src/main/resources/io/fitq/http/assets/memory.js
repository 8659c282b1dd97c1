const MAX_POINTS = 200;

/** Nine tenths of a normal belief lie within this many deviations of its mean. */
export const DEVIATIONS = 1.645;

export const isTracked = (session) => session?.rule === 'track';

/** Returns a profile as a point of the chart. */
export const pointOf = ({ responses, estimate, deviation }) => ({
  responses,
  estimate,
  lower: estimate - DEVIATIONS * deviation,
  upper: estimate + DEVIATIONS * deviation,
});

/**
 * Adds to a session what the service does not keep but the page has seen: the history of a session
 * that has ended, or of one under the rule track. `given` is the answer that has just moved it.
 */
export function remember(session, known, profile, given) {
  if (!session.result && !isTracked(session)) {
    return session;
  }
  const same = session.sessionId === known?.sessionId;
  const earlier = same ? known.trace : [];
  let trace = earlier;
  if (isTracked(session)) {
    if (profile && profile.responses !== earlier.at(-1)?.responses) {
      trace = [...earlier, pointOf(profile)].slice(-MAX_POINTS);
    }
  } else if (same && !session.result.certified) {
    trace = [...earlier, session];
  }
  // A list with a gap would mislead, so one that has missed an answer starts afresh.
  const own = same && given ? [given] : [];
  const whole = same && session.responses - known.responses <= own.length;
  return { ...session, trace, answers: whole ? [...known.answers, ...own] : own };
}
