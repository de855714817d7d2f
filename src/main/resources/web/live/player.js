// Steps from one snapshot to the next, by hand or by itself.
import { isPast } from "../address.js";
import { store } from "../store.js";
import { get } from "./api.js";
import { whichResult } from "./questions.js";

const PLAY_MILLIS = 800;

/** Steps wait for each other, so that three quick presses go three snapshots. */
let steps = Promise.resolve(true);
/** Counts the starts of playing, so that a quick Stop and Play leaves one loop running. */
let plays = 0;

/** @param {{at?: string, snapshot?: string}} where neither, for the latest */
export function jump({ at, snapshot }) {
  store.go({ at, snapshot });
  store.set({ playing: false, remark: "" });
}

/**
 * Resolves to whether it has moved.
 * @type {(step: number, isWanted: () => boolean) => Promise<boolean>}
 */
async function takeStep(step, isWanted) {
  const { address, network } = store.state;
  const from = whichResult(store.state);
  const snapshot = isPast(address) ? from?.snapshot : network.value?.snapshot;
  const holds = () =>
    isWanted() && JSON.stringify(from) === JSON.stringify(whichResult(store.state));
  if (!from || (step > 0 && !isPast(address))) return false;
  try {
    const next = await get("network", { ...from, snapshot, step, proof: false });
    if (!holds()) return false;
    // The first step from the present is one that Back should undo.
    store[isPast(address) ? "adjust" : "go"]({ snapshot: next.snapshot, at: undefined });
    store.set({ remark: "" });
    return true;
  } catch (failure) {
    const { status, message } = /** @type {Error & {status?: number}} */ (failure);
    if (!holds()) return false;
    const { playing, recent } = store.state;
    if (status === 404 && playing && recent.value && network.value) jump({});
    else
      store.set({
        remark: status === 404 ? `Cannot step: ${message}.` : "The step failed. Try again.",
      });
    return false;
  }
}

/** @param {number} step */
export function stepByHand(step) {
  store.set({ playing: false });
  steps = steps.then(() => takeStep(step, () => true));
}

/**
 * Plays on from the past snapshot that is shown, or else from the start of the chart.
 * @param {HistoryPoint[]} points
 */
export async function play(points) {
  const turn = ++plays;
  const isWanted = () => turn === plays && store.state.playing;
  const [first, last] = [points[0], store.state.address.to ? points.at(-1) : null];
  if (first && !isPast(store.state.address))
    jump(first.snapshot ? { snapshot: first.snapshot } : { at: first.time });
  store.set({ playing: true });
  while (isWanted()) {
    await new Promise((resume) => setTimeout(resume, PLAY_MILLIS));
    const { network, scene } = store.state;
    if (network.pending || scene.pending) continue;
    if (last && network.value?.snapshot === last.snapshot) break;
    if (!(await (steps = steps.then(() => isWanted() && takeStep(1, isWanted))))) break;
  }
  if (isWanted()) store.set({ playing: false });
}
