// Asks the server.

/** @type {(route: string, parameters: object) => string} */
function path(route, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value != null);
  return `api/v1/${route}?${new URLSearchParams(given)}`;
}

/**
 * The answer, with its version as `tag`. One that the caller knows is not sent again.
 * A failure has a message for people, and a status if the server answered.
 * @type {(address: string, signal?: AbortSignal, known?: {tag?: string} | null) => Promise<any>}
 */
export async function fetchJson(address, signal, known) {
  // A browser refuses to fetch what is relative to an address with a login in it.
  const url = new URL(address, location.origin + location.pathname);
  let response, body;
  try {
    const headers = known?.tag ? { "If-None-Match": known.tag } : undefined;
    response = await fetch(url, { headers, cache: "no-store", signal });
    if (response.status === 304) return known;
    body = await response.json();
  } catch (cause) {
    throw new Error("the server does not answer", { cause });
  }
  if (!response.ok) throw Object.assign(new Error(body.error), { status: response.status });
  return Object.assign(body, { tag: response.headers.get("ETag") });
}

/** @type {(route: string, parameters: object, signal?: AbortSignal, known?: Result | null) => Promise<any>} */
export const get = (route, parameters, signal, known) =>
  fetchJson(path(route, parameters), signal, known);

/** @param {Result} result */
export const files = ({ networkId: id, snapshot }) => ({
  "snapshot.json": path("export", { id, snapshot }),
  "result.json": path("network", { id, snapshot }),
});
