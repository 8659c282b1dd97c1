import { decimal, digitsFor, plain } from './text.js';

const numbers = (text) => text?.split(',').map(Number);

/** Returns what the page needs of a trait, from the service's description of it. */
export function traitOf({ trait: name, settings, lengths }) {
  const epsilon = Number(settings.epsilon);
  return {
    name,
    lengths,
    rule: settings.rule,
    budget: numbers(settings.budget)?.[0],
    range: numbers(settings.range),
    rising: settings.direction === 'rising',
    ratings: numbers(settings.ratings),
    yesFrom: Number(settings.yesFrom),
    asksPairs: settings.ask === 'pairs',
    hasItems: settings.catalog === 'true',
    learnsItems: settings.learnItems === 'true',
    /** Returns a difficulty as text: a level as it is, and any other finely enough for a certificate. */
    level: (difficulty) => (settings.spacing || settings.rule === 'crowd' ? plain(difficulty) : decimal(difficulty, digitsFor(epsilon / 2))),
  };
}
