export const count = (value) => Math.round(value).toLocaleString('en');

export const decimal = (value, digits) => value.toFixed(digits).replace(/^-(?=[0.]*$)/, '').replace('-', '−');

/** Returns a number as somebody would have typed it. */
export const plain = (value) => String(Number(value.toPrecision(12))).replace('-', '−');

export const percent = (share) => `${plain(Math.round(1000 * share) / 10)}%`;

/** Returns enough decimals to show a tenth of a margin. */
export const digitsFor = (margin) => Math.min(8, Math.max(0, Math.ceil(1 - Math.log10(margin))));

/** Rounds down, so that the page never claims more confidence than there is. */
export const confidence = (delta) => `${Math.min(99.9999, Math.floor((1 - delta) * 1e6 + 1e-6) / 1e4)}%`;

/** A null stands for a side that has no bound. */
export function interval(lower, upper, digits) {
  if (lower === null) {
    return upper === null ? 'No bounds' : `Below ${decimal(upper, digits)}`;
  }
  return upper === null ? `Above ${decimal(lower, digits)}` : `${decimal(lower, digits)} to ${decimal(upper, digits)}`;
}

const PLAIN_WORDS = { MAX_SKIPS: 'Too many skips', MAX_QUESTIONS: 'Out of questions', BUDGET_SPENT: 'Finished' };

/** Turns a code such as OUT_OF_RANGE into "Out of range". */
export const words = (code) => PLAIN_WORDS[code] ?? code[0] + code.slice(1).toLowerCase().replaceAll('_', ' ');
