const TOKEN_KEY = 'optq.token';

/** The daemon answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const token = {
  get: () => sessionStorage.getItem(TOKEN_KEY) ?? '',
  /** @param {string} value */
  set: (value) => sessionStorage.setItem(TOKEN_KEY, value),
};

/**
 * Sends a GET, or with a body a POST. Paths are relative, so the page also works under a proxy's prefix.
 * @param {string} path
 * @param {{body?: object, signal?: AbortSignal}} [options]
 * @returns {Promise<Response>}
 */
export async function send(path, { body, signal } = {}) {
  const headers = new Headers(body ? { 'Content-Type': 'application/json' } : {});
  if (token.get()) {
    headers.set('Authorization', `Bearer ${token.get()}`);
  }

  const response = await fetch(path, { method: body ? 'POST' : 'GET', body: JSON.stringify(body), headers, signal, cache: 'no-store' });
  if (!response.ok) {
    const status = await response.json().catch(() => undefined);
    throw new Refusal(response.status, status?.message || `The daemon answered ${response.status} ${response.statusText}.`);
  }

  return response;
}

/**
 * @template T
 * @param {string} path
 * @param {{body?: object, signal?: AbortSignal}} [options]
 * @returns {Promise<T>}
 */
export async function call(path, options) {
  return (await send(path, options)).json();
}

/**
 * Reads a server stream, which is one JSON message to a line.
 * @template T
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(message: T) => void} receive
 */
export async function stream(path, signal, receive) {
  const reader = (await send(path, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    lines.filter((line) => line.trim()).forEach((line) => receive(JSON.parse(line)));
  }
}

/** @param {string} id */
export const runPath = (id) => `v1/runs/${encodeURIComponent(id)}`;

/** @param {unknown} error */
export function explain(error) {
  // Fetch reports every network failure as a TypeError, and with no detail.
  return error instanceof TypeError || !(error instanceof Error) ? 'The daemon did not answer.' : error.message;
}
