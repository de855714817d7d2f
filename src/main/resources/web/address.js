// What is looked at is kept in the address, after the #, so that every view can be bookmarked.
import { store } from "./store.js";

/** @param {Address} address */
function href(address) {
  const given = Object.entries(address).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given)}`.replaceAll("%3A", ":");
}

/**
 * Another network is opened with the lists as they are.
 * @type {(network: string, address: Address) => string}
 */
export const linkTo = (network, { search, show, sort, order, reason, rejected }) =>
  href({ network, search, show, sort, order, reason, rejected });

/** @param {Address} address */
export const isPast = ({ at, snapshot }) => Boolean(at || snapshot);

/** Keeps the browser's address and the state's the same. */
export function followAddress() {
  /** @returns {Address} */
  const inBrowser = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const read = () => store.set({ address: inBrowser(), playing: false, remark: "" });
  addEventListener("hashchange", read);
  read();
  let written = store.state;
  store.subscribe((state) => {
    const how = state.steps === written.steps ? "replaceState" : "pushState";
    const changed = state.address !== written.address;
    written = state;
    if (changed && href(state.address) !== href(inBrowser()))
      history[how](null, "", href(state.address));
  });
}
