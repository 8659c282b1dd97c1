import { setText, show } from './dom.js';
import { count, decimal, digitsFor, interval, plain } from './text.js';

/** Nine tenths of a normal belief lie within this many deviations of its mean. */
const DEVIATIONS = 1.645;

export const likelyRange = ({ estimate, deviation }) => ({
  lower: estimate - DEVIATIONS * deviation,
  upper: estimate + DEVIATIONS * deviation,
});

const date = (time) => new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });

function certificateText({ estimate, epsilon, certifiedAt }) {
  return ` Latest certificate: ${decimal(estimate, digitsFor(epsilon))} ± ${plain(epsilon)}, of ${date(certifiedAt)}.`;
}

export function showProfile(profile) {
  show('profile', profile !== null);
  if (profile === null) {
    return;
  }
  const { lower, upper } = likelyRange(profile);
  const digits = digitsFor(profile.deviation);
  setText('profile-estimate', decimal(profile.estimate, digits));
  setText('profile-interval', interval(lower, upper, digits));
  setText('profile-responses', count(profile.responses));
  const certified = profile.certificate === null ? '' : certificateText(profile.certificate);
  setText('profile-meaning', `Approximate, and kept across sessions. Last response: ${date(profile.updatedAt)}.${certified}`);
}
