// The shapes of the API's answers and of the page's state, for `tsc --checkJs`.

interface Settings {
  redundancy: number;
  toGateway?: boolean;
  maxHops?: number | null;
  maxMembers?: number | null;
  capacity?: number | null;
  survivable?: boolean;
  spareBatteries?: boolean;
  minQuality: number;
}

interface Certification {
  cost: number;
  lowerBound: number;
  ratio: number | null;
  optimal: boolean;
  twoApproximation: boolean;
  provedBy: string[];
  coverage?: Coverage | null;
}

interface Coverage {
  covered: number;
  upperBound: number;
  checkedBound: number;
  additions?: number;
}

interface PlanStep {
  action: "install" | "remove" | "keep";
  id: string;
  x: number | null;
  y: number | null;
  serves: string[];
}

/** A node as the snapshot gives it. What is not said is the default. */
interface GivenNode {
  id: string;
  name?: string | null;
  role?: string;
  cost?: number;
  capacity?: number;
  battery?: number;
  x?: number;
  y?: number;
}

interface Result {
  networkId: string;
  timestamp: string | null;
  nodeCount: number;
  linkCount: number;
  dominatingSet: string[];
  added: string[];
  removed: string[];
  churn: number;
  uncovered: string[];
  belowRedundancy: string[];
  leftOut: string[];
  singlePointsOfFailure: string[];
  isolatedMembers: string[];
  parts: number | null;
  heldLinks: unknown[];
  assignments: Record<string, string> | null;
  backups: Record<string, string[]> | null;
  costs?: Record<string, number> | null;
  names: Record<string, string>;
  omitted: Record<string, number>;
  inputOptions: string[];
  stored?: {
    options: Record<string, string | number | boolean>;
    nodes: Record<string, Record<string, string | number | boolean>>;
  };
  repeat?: boolean;
  settings: Settings;
  certification: Certification;
  checkedBound: number;
  graph?: {
    nodes: GivenNode[];
    links: [number, number][];
    ignoredLinks: [number, number][];
    qualities?: (number | null)[];
    ignoredQualities?: (number | null)[];
    geographic: boolean;
  };
  graphMissing?: string;
  /** Only in a report. */
  explanation?: Record<string, Explanation>;
  plan?: PlanStep[];
  checkCommand?: string;
  /** Only in a report of one set for a whole history. */
  across?: Across;
  /** The rest come only from a server. The tag names this version of the answer. */
  snapshot?: string;
  lastSeen?: string;
  withheld?: boolean;
  tag?: string;
}

interface Across {
  share: number;
  snapshots: number;
  from: string | null;
  to: string | null;
  sometimesUnserved: Record<string, Presence>;
}

interface Presence {
  present: number;
  served: number;
}

interface Explanation {
  strands: string[];
  replacements: string[];
  needed: boolean;
}

type Point = [number, number];

interface SceneNode extends GivenNode {
  index: number;
  /** Where it is drawn; NaN until it is placed. */
  x: number;
  y: number;
  /** Where the snapshot says that it is. */
  position: Point | null;
  mark: string;
  member: boolean;
  short: boolean;
  served: boolean;
  critical: boolean;
  /** Its battery is low. */
  weak: boolean;
  /** In a history, if it is not served in every snapshot that has it. */
  presence?: Presence;
  /** A member with no link that counts. */
  alone: boolean;
  /** The nodes that it is assigned and that are not members. */
  load: number;
  neighbours: SceneNode[];
  links: { other: SceneNode; quality: number | null; counts: boolean }[];
}

type SceneLink = [SceneNode, SceneNode, number | null];

/** A result with its nodes and links. */
interface Scene {
  result: Result;
  /** Those of the graph: none if there is none. */
  nodes: SceneNode[];
  links: Record<"ignored" | "plain" | "serving" | "backbone", SceneLink[]>;
  linkCount: number;
  rooted: boolean;
  hasCapacities: boolean;
  byId: Map<string, SceneNode>;
  byMark: Map<string, SceneNode[]>;
  assignments: Map<string, string>;
  backups: Map<string, string[]>;
  /** A node that is not drawn has only what the result says of it. */
  lookUp(id: string): SceneNode;
}

/** A square of Web Mercator: its north-west corner and its side, in the drawing's units. */
interface Earth {
  corner: Point;
  side: number;
}

/** How the nodes of a scene were placed. */
interface Placing {
  mode: "positions" | "links";
  /** Whether the picture has nothing to do with the one before. */
  fresh: boolean;
  hasPositions: boolean;
  /** Whether there are tiles, and the positions could be longitudes and latitudes. */
  canMap: boolean;
  /** How many nodes had no usable position. */
  offMap: number;
  earth: Earth | null;
}

interface PlacedScene extends Scene, Placing {
  /** Which result was asked for. */
  asked: Which;
}

/** A map under the drawing. */
interface Backdrop {
  element: HTMLElement;
  credit: string;
  /** The middle of the view as shares of the earth's side, and that side in pixels. */
  show(middle: Point, side: number): void;
}

interface Which {
  id: string;
  at?: string;
  snapshot?: string;
}

interface FoundNode {
  id: string;
  name?: string | null;
  present: boolean | null;
  snapshot?: string;
  time?: string | null;
}

interface FoundNodes {
  matched: number;
  sampled: boolean;
  nodes: FoundNode[];
}

interface Changes {
  changes: { time: string; snapshot: string; change: "joined" | "left" }[];
  more: boolean;
}

interface Rejection {
  time: string;
  reason: string;
  message: string;
}

/** The figures are null for a network that has only been rejected. */
interface NetworkRow {
  networkId: string;
  lastSeen: string | null;
  size: number | null;
  ratio: number | null;
  twoApproximation: boolean | null;
  withheld: boolean | null;
  churn: number | null;
  uncovered: number | null;
  leftOut: number | null;
  belowRedundancy: number | null;
  singlePointsOfFailure: number | null;
  parts: number | null;
  rejection: Rejection | null;
  deferral: Rejection | null;
}

interface Networks {
  now: string;
  total: number;
  matched: number;
  offset: number;
  networks: NetworkRow[];
  feed: {
    problem: string | null;
    behind: number;
    lookingBack: boolean;
    full: boolean;
    unindexed: number;
  };
}

interface RejectionGroup extends Rejection {
  networkId: string | null;
  source: { partition: number; offset: number } | null;
  count: number;
  since: string;
}

interface Rejections {
  groups: RejectionGroup[];
  matched: number;
  full: boolean;
  reasons: Record<string, number>;
}

interface Endpoint {
  kind: string;
  name: string;
  up: boolean;
  problem: string;
  since: string;
  lastSuccess: string | null;
  waitingCount: number;
  waiting: string[];
}

interface Endpoints {
  sources: { total: number; up: number };
  targets: { total: number; up: number };
  endpoints: Endpoint[];
}

interface Roles {
  /** For how many networks and targets they are. */
  apart: number;
  roles: {
    target: string;
    networkId: string;
    desiredMembers: number;
    reportedMembers: number;
    awaitingRelease: number;
    apartCount: number;
    apartSince: string | null;
    apart: { node: string; desired: boolean; reported: boolean | null }[];
  }[];
}

interface HistoryPoint {
  time: string;
  size: number;
  cost: number;
  lowerBound: number;
  snapshot?: string;
}

interface Past {
  history: HistoryPoint[];
  thinned?: boolean;
  first?: string;
  last?: string;
  /** The times between which it was asked for, where they are known. */
  span?: [number, number];
}

/** What a feed last learnt. */
interface Answer<T> {
  value: T | null;
  /** What the value or the error is about. */
  question: any;
  /** Why the last try failed. The status is the server's, if it answered. */
  error: (Error & { status?: number }) | null;
  /** Whether another question has been put since. */
  pending: boolean;
  /** Whether the try that is under way should have ended by now. */
  late: boolean;
}

/** The part of the state that can be bookmarked. */
type Address = Partial<Record<AddressKey, string>>;
type AddressKey =
  | ("network" | "at" | "snapshot" | "range" | "from" | "to")
  | ("node" | "find" | "layout" | "links" | "members" | "fill" | "embed")
  | ("search" | "show" | "sort" | "order" | "reason" | "rejected");

interface Answers {
  network: Result;
  scene: PlacedScene;
  map: { backdrop: Backdrop | null };
  explanation: Explanation;
  changes: Changes;
  found: FoundNodes;
  networks: Networks;
  standing: Networks;
  rejections: Rejections;
  endpoints: Endpoints;
  roles: Roles;
  allRoles: Roles;
  recent: Past;
  range: Past;
}

type TimeField = "at" | "from" | "to";

interface State extends AnswersInState {
  address: Address;
  /** Counts the changes of address that Back should undo. */
  steps: number;
  paused: boolean;
  playing: boolean;
  /** The node under the pointer. */
  pointed: string | null;
  /** By list, how many entries the user has asked to see. */
  unfolded: Record<string, number>;
  /** Counts the presses of Rearrange. */
  rearranged: number;
  /** While "Check it yourself" is open, the scene whose files it offers. */
  checked: PlacedScene | null;
  /** The search in which Enter was pressed before its answer came. */
  awaited: "search" | "find" | null;
  /** The rows of the list to skip; null for the page that has the open network. */
  offset: number | null;
  /** A time that is being typed. */
  draft: { field: TimeField; text: string; edited: boolean } | null;
  /** What the timeline has to say of the last thing that was tried. */
  remark: string;
}

type AnswersInState = { [Name in keyof Answers]: Answer<Answers[Name]> };

interface HTMLElementTagNameMap {
  "network-drawing": import("./view/drawing.js").Drawing;
}
