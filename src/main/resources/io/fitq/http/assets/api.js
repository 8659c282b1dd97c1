import { byId } from './text.js';

const PATIENCE_MS = 20_000;

/** Returns the JSON of a response, or throws an error that has the server's reason. */
async function call(path, options) {
  let response;
  let body;
  try {
    response = await fetch(path, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) });
    body = await response.json();
  } catch {
    throw new Error('The service does not answer.');
  }
  if (!response.ok) {
    const message = response.status === 401
      ? 'Enter the right token.'
      : `${body.message[0].toUpperCase()}${body.message.slice(1)}.`;
    throw Object.assign(new Error(message), { reason: body.reason, status: response.status });
  }
  return body;
}

function authorization() {
  const token = byId('token').value.trim();
  return /^[!-~]+$/.test(token) ? { Authorization: `Bearer ${token}` } : {};
}

export const instance = () => call('v1/instance');

// Ids go in the query, since a browser would resolve an id of ".." in the path.

/** Returns what is stored at a path, or null if the server gives one of these reasons. */
async function find(path, query, absences) {
  try {
    return await call(`${path}?${new URLSearchParams(query)}`, { headers: authorization() });
  } catch (error) {
    if (absences.includes(error.reason)) {
      return null;
    }
    throw error;
  }
}

export const session = (target, trace) => find('v1/users/-/traits/-', { ...target, trace }, ['NO_SESSION']);

export const profile = (target) => find('v1/users/-/traits/-/profile', target, ['NO_PROFILE', 'PROFILES_OFF', 'UNKNOWN_TRAIT']);

export const items = (query) => find('v1/traits/-/items', query, []);

/** Returns the event's output, or its receipt from a service that is set up so that it cannot wait. */
export async function send({ user, trait }, event, wait = true) {
  try {
    return await call(`v1/users/-/events?${new URLSearchParams({ user, wait })}`, {
      method: 'POST',
      headers: { ...authorization(), 'Content-Type': 'application/json' },
      body: JSON.stringify({ ...event, trait }),
    });
  } catch (error) {
    if (error.reason === 'WAIT_UNSUPPORTED') {
      return send({ user, trait }, event, false);
    }
    throw error;
  }
}
