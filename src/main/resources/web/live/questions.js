// What the state asks of the server.
import { iso, parseTime, timeOf } from "../time.js";

export const ROWS = 50;
const HOUR = 3600_000;

/** @type {Record<string, {label: string, span?: number}>} */
export const RANGES = {
  recent: { label: "Recent" },
  hour: { label: "Last hour", span: HOUR },
  day: { label: "Last day", span: 24 * HOUR },
  week: { label: "Last week", span: 7 * 24 * HOUR },
  month: { label: "Last 30 days", span: 30 * 24 * HOUR },
  year: { label: "Last year", span: 365 * 24 * HOUR },
  all: { label: "All history" },
  custom: { label: "From … to …" },
};

/**
 * A time of the address may be written as the page shows it. The server judges any other.
 * @param {string} [text]
 */
const forServer = (text = "") => (Number.isNaN(parseTime(text)) ? text : iso(parseTime(text)));

/** @type {(state: State) => Which | null} */
export const whichResult = ({ address: { network: id, at, snapshot } }) =>
  id === undefined ? null : { id, at: forServer(at) || undefined, snapshot: snapshot || undefined };

/** @param {State} state */
export const whichNetworks = ({ address: { search, show, sort, order, network }, offset }) => ({
  search: search?.trim(),
  show,
  sort,
  order,
  unsolved: true,
  limit: ROWS,
  ...(offset === null ? { around: network } : { offset }),
});

/**
 * Unless the user has chosen one, a range that has the snapshot on the screen in it.
 * @param {State} state
 */
export function rangeName({ address: { from, to, range = "" }, recent, network }) {
  if (from !== undefined || to !== undefined) return "custom";
  if (Object.hasOwn(RANGES, range)) return range;
  const begins = d3.min(recent.value?.history ?? [], ({ time }) => Date.parse(time));
  const earlier = network.value && begins !== undefined && timeOf(network.value) < begins;
  return earlier || network.error?.status === 404 || recent.error?.status === 404
    ? "all"
    : "recent";
}

/** @param {State} state */
export function whichRange(state) {
  const { network: id, from, to } = state.address;
  const name = rangeName(state);
  if (id === undefined || name === "recent") return null;
  return { id, from: forServer(from), to: forServer(to), span: RANGES[name].span };
}
