import { setText, show } from './dom.js';
import { likelyRange } from './measures.js';
import { showTastes } from './tastes-view.js';
import { count, decimal, digitsFor, interval, plain } from './text.js';

const date = (time) => new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });

function certificateText({ estimate, epsilon, certifiedAt }) {
  return ` Latest certificate: ${decimal(estimate, digitsFor(epsilon))} ± ${plain(epsilon)}, of ${date(certifiedAt)}.`;
}

export function showProfile(profile, trait) {
  showTastes(profile);
  // A choice between two items says nothing of how easily the user says yes.
  show('profile', profile !== null && !trait.asksPairs);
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
