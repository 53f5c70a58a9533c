const TOKEN = 'exchange.token';

/** Longer than the node's own wait for an action and for its supervisors together. */
const PATIENCE = 25_000;

/** Who is signed in: name, role, isOperator and hasTicket. */
export const session = { onRefused() {} };

/** The token lives as long as the tab. */
export const token = {
  get: () => sessionStorage.getItem(TOKEN),
  set: secret => sessionStorage.setItem(TOKEN, secret),
  forget: () => sessionStorage.removeItem(TOKEN),
};

export class ApiError extends Error {
  /** The status is 0 when there was no answer. */
  constructor(status, cause) {
    super(cause);
    this.status = status;
  }

  /** Whether the request may have been carried out all the same. */
  get isUnsure() {
    return this.status === 0 || this.status >= 500;
  }
}

export function signOut() {
  token.forget();
  location.reload();
}

export const get = path => send(path, {});

/** A repeat with the same key is carried out once. */
export const post = (path, fields, key) =>
  send(path, { method: 'POST', priority: 'high', body: JSON.stringify(fields), headers: { 'Content-Type': 'application/json', 'Idempotency-Key': key } });

export const query = (path, fields) => `${path}?${new URLSearchParams(fields)}`;

export const newKey = () => `console-${[...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(36)).join('-')}`;

async function send(path, request) {
  const headers = { ...request.headers, ...(/^(admin|demo)\//.test(path) && { Authorization: `Bearer ${token.get()}` }) };
  let response, body;
  try {
    response = await fetch(path, { ...request, headers, signal: AbortSignal.timeout(PATIENCE) });
    body = await response.json();
  } catch {
    throw new ApiError(0, 'The node does not answer.');
  }
  if (response.status === 401) session.onRefused();
  if (!response.ok) throw new ApiError(response.status, body.error);
  return body;
}
