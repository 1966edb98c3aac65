// Requests to the server, with the token that the page was opened with.

const token = new URLSearchParams(location.search).get('token');

// A Refusal is the server's "no", as opposed to no answer.
export class Refusal extends Error {
  constructor(response, reason) {
    super(reason.trim());
    this.status = response.status;
    this.stage = Number(response.headers.get('X-Stage-Index') ?? -1);
  }
}

export function address(path, query = {}) {
  // Not location.href, since fetch refuses an address that holds a password.
  const url = new URL(path, location.origin + location.pathname);
  for (const [key, value] of Object.entries(token ? { ...query, token } : query)) url.searchParams.set(key, value);
  return url;
}

export async function request(path, { query, timeout = 10000, ...options } = {}) {
  const response = await fetch(address(path, query), { signal: AbortSignal.timeout(timeout), ...options });
  if (!response.ok) throw new Refusal(response, await response.text());
  return response;
}

export const getJSON = async (path, options) => (await request(path, options)).json();
