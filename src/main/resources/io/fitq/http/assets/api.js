// Ids go in the query, since a browser would resolve an id of ".." in the path.

import { byId } from './dom.js';

const PATIENCE_MS = 20_000;

const OWN_WORDS = {
  UNAUTHORIZED: 'Enter the right token.',
  TOKEN_NOT_CONFIGURED: 'This server is not on loopback and has no http.token, so it shows no users or items.',
};

function authorization() {
  const token = byId('token').value.trim();
  return /^[!-~]+$/.test(token) ? { Authorization: `Bearer ${token}` } : {};
}

/** Returns the JSON of a response, or throws an error that has the server's reason and status. */
async function call(path, query = {}, body = undefined) {
  const posted = body && { method: 'POST', body: JSON.stringify(body) };
  let response;
  let json;
  try {
    response = await fetch(`${path}?${new URLSearchParams(query)}`, {
      ...posted,
      headers: authorization(),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    json = response.status === 204 ? {} : await response.json();
  } catch {
    throw new Error('The service does not answer.');
  }
  if (!response.ok) {
    const { reason, message = 'the request failed' } = json;
    const sentence = OWN_WORDS[reason] ?? `${message[0].toUpperCase()}${message.slice(1)}.`;
    throw Object.assign(new Error(sentence), { reason, status: response.status });
  }
  return json;
}

/** Turns the errors with these reasons into null. */
const nullFor = (...reasons) => (error) => (reasons.includes(error.reason) ? null : Promise.reject(error));

export const instance = () => call('v1/instance');

export const trait = (name) => call('v1/traits/-', { trait: name });

export const items = (query) => call('v1/traits/-/items', query);

export const study = (name) => call('v1/traits/-/crowd', { trait: name });

export const session = (target, trace) => call('v1/users/-/traits/-', { ...target, trace }).catch(nullFor('NO_SESSION'));

export const profile = (target) => call('v1/users/-/traits/-/profile', target).catch(nullFor('NO_PROFILE', 'PROFILES_OFF'));

export const ranking = (target, limit) => call('v1/users/-/traits/-/ranking', target, { limit });

/** Returns the event's output, or its receipt from a service that is set up so that it cannot wait. */
export async function send(user, event) {
  const post = (wait) => call('v1/users/-/events', { user, wait }, event);
  return await post(true).catch(nullFor('WAIT_UNSUPPORTED')) ?? post(false);
}
