// Results as the server gives them, for the tests to vary.

export const result = (changes = {}) => ({
  networkId: "n",
  timestamp: "2026-03-01T08:30:00Z",
  dominatingSet: [],
  added: [],
  removed: [],
  churn: 0,
  uncovered: [],
  belowRedundancy: [],
  leftOut: [],
  singlePointsOfFailure: [],
  isolatedMembers: [],
  heldLinks: [],
  names: {},
  ...changes,
  settings: { redundancy: 1, minQuality: 0, ...changes.settings },
});

/** A hub, which is the one member, with these nodes around it. */
export const star = (leaves, changes = {}, hub = {}) =>
  result({
    dominatingSet: ["hub"],
    graph: {
      nodes: [{ id: "hub", ...hub }, ...leaves],
      links: leaves.map((leaf, i) => [0, i + 1]),
      ignoredLinks: [],
    },
    ...changes,
  });
