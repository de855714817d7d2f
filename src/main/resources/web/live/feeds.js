// Which of the server's answers the page keeps, and how fresh.
import { feed } from "../feed.js";
import { shownOf } from "../screen.js";
import { store } from "../store.js";
import { iso } from "../time.js";
import { CHANGES } from "../view/node-panel.js";
import { fetchJson, get } from "./api.js";
import { ENDPOINTS } from "./endpoint-list.js";
import { whichNetworks, whichRange, whichResult } from "./questions.js";
import { REJECTIONS } from "./rejection-list.js";

const every = 1000;
const TYPING_MILLIS = 200;

/** @type {(route: string) => (question: object, signal: AbortSignal) => Promise<any>} */
const route = (name) => (question, signal) => get(name, question, signal);

/** @param {{id: string}} question */
const subject = ({ id }) => id;

/** @param {State} state */
const openNetwork = ({ address: { network: id } }) => (id === undefined ? null : { id });

/** @param {State} state */
const hasTargets = ({ endpoints }) => Boolean(endpoints.value?.targets.total);

function followLists() {
  feed(store, "networks", { question: whichNetworks, ask: route("networks"), every });
  feed(store, "rejections", {
    question: ({ address: { reason, rejected } }) => ({
      reason,
      search: rejected?.trim(),
      limit: Math.min(shownOf("rejections", REJECTIONS.usual), REJECTIONS.most),
    }),
    ask: route("rejections"),
    every,
  });
  feed(store, "endpoints", {
    question: () => ({ limit: shownOf("endpoints", ENDPOINTS) }),
    ask: route("endpoints"),
    every,
  });
  feed(store, "allRoles", {
    question: (state) => (hasTargets(state) ? { limit: shownOf("apart", ENDPOINTS) } : null),
    ask: route("roles"),
    every,
  });
}

function followNetwork() {
  feed(store, "network", {
    question: whichResult,
    subject,
    ask: (which, signal, known) => get("network", { ...which, proof: false }, signal, known),
    every,
  });
  feed(store, "standing", {
    question: openNetwork,
    subject,
    ask: ({ id }, signal) => get("networks", { id, unsolved: true }, signal),
    every,
  });
  feed(store, "roles", {
    question: (state) => (hasTargets(state) ? openNetwork(state) : null),
    subject,
    ask: route("roles"),
    every,
  });
  feed(store, "recent", { question: openNetwork, subject, ask: route("history"), every });
  feed(store, "range", {
    question: whichRange,
    subject,
    async ask({ id, from, to, span }, signal) {
      if (!span) return get("history", { id, from, to }, signal);
      // By the server's clock, which is the one that times a snapshot with no time of its own.
      const now = Date.parse(store.state.networks.value?.now ?? "") || Date.now();
      const past = await get("history", { id, from: iso(now - span) }, signal);
      return { ...past, span: [now - span, now] };
    },
    every: 5 * every,
  });
  feed(store, "map", {
    question: () => ({}),
    async ask(_, signal) {
      const { tiles, credit } = await fetchJson("assets/map.json", signal);
      return { backdrop: tiles ? (await import("./tile-map.js")).tileMap(tiles, credit) : null };
    },
  });
}

function followNodes() {
  feed(store, "changes", {
    question({ address: { node }, scene: { value: scene } }) {
      if (node === undefined || !scene) return null;
      const { networkId: id, snapshot } = scene.result;
      return { id, snapshot, node, limit: shownOf("changes", CHANGES.usual) };
    },
    subject: ({ id, node }) => [id, node],
    patient: true,
    ask: route("changes"),
  });
  feed(store, "found", {
    // Not at every new snapshot: a search may read many, and the scene has the newest nodes.
    question({ address: { find }, scene: { value: scene } }) {
      return find?.trim() && scene ? { ...scene.asked, search: find.trim() } : null;
    },
    subject,
    async ask(question, signal) {
      await new Promise((resume) => setTimeout(resume, TYPING_MILLIS));
      const snapshot = store.state.scene.value?.result.snapshot;
      return get("nodes", { ...question, at: null, snapshot, limit: 1000 }, signal);
    },
  });
}

export function startFeeds() {
  followLists();
  followNetwork();
  followNodes();
}
