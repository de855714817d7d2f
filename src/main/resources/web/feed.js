// Keeps one answer in the state up to date with the question that the state puts.
import { NO_ANSWER } from "./store.js";

const RETRY_MILLIS = 1000;
const LATE_MILLIS = 3000;
const GIVE_UP_MILLIS = 30_000;

/**
 * @template Q, T
 * @typedef {object} Feed
 * @property {(state: State) => Q | null} question null when there is nothing to ask
 * @property {(question: Q, signal: AbortSignal, known: T | null) => Promise<T>} ask
 *   is told the answer that this very question already has
 * @property {(question: Q) => unknown} [subject] the last answer stays on the screen until the next
 *   is there, unless this has changed
 * @property {number} [every] milliseconds after which to ask again, unless the page is paused
 * @property {boolean} [patient] lets a try end before it puts the next question on the same subject.
 *   A question that changes with every snapshot might else never be answered
 */

/**
 * @template {keyof Answers} Name
 * @template Q
 * @param {import("./store.js").Store} store
 * @param {Name} name
 * @param {Feed<Q, Answers[Name]>} spec
 */
export function feed(store, name, { question, ask, subject = () => 0, every, patient }) {
  /** @type {Q | null} */
  let wanted = null;
  /** @type {AbortController | null} */
  let running = null;
  let timer = 0;

  const answer = () => /** @type {Answer<Answers[Name]>} */ (store.state[name]);
  /** @param {Partial<Answer<Answers[Name]>>} changes */
  const tell = (changes) => store.set({ [name]: { ...answer(), ...changes } });
  /** @type {(a: unknown, b: unknown) => boolean} */
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const isHeld = () => store.state.paused && !answer().pending && answer().value !== null;

  function cancel() {
    clearTimeout(timer);
    running?.abort();
    running = null;
  }

  /** @param {Q} asked */
  async function run(asked) {
    const own = (running = new AbortController());
    const known = same(asked, answer().question) ? answer().value : null;
    timer = setTimeout(() => {
      tell({ late: true });
      timer = setTimeout(() => own.abort(new Error("it takes too long")), GIVE_UP_MILLIS);
    }, LATE_MILLIS);
    const outcome = await ask(asked, own.signal, known).then(
      (value) => ({ value, error: null }),
      // What was known outlasts a passing fault, but not the server's word that it is gone.
      (error) => ({ value: error.status < 500 ? null : known, error }),
    );
    if (running !== own) return;
    running = null;
    clearTimeout(timer);
    tell({ ...outcome, question: asked, pending: !same(asked, wanted), late: false });
    if (answer().pending) runAfter(0);
    else if (outcome.error) runAfter(RETRY_MILLIS);
    else if (every) runAfter(every);
  }

  /** @param {number} millis */
  function runAfter(millis) {
    timer = setTimeout(() => {
      if (isHeld() || globalThis.document?.hidden) runAfter(RETRY_MILLIS / 4);
      else if (wanted) run(wanted);
    }, millis);
  }

  store.subscribe((state) => {
    const before = wanted;
    wanted = question(state);
    if (same(wanted, before)) {
      // An answer that is on its way must not move a paused page.
      if (running && isHeld()) {
        cancel();
        tell({ late: false });
        runAfter(0);
      }
      return;
    }
    const continues = wanted && before && same(subject(wanted), subject(before));
    tell(continues ? { pending: true } : { ...NO_ANSWER, pending: wanted !== null });
    if (continues && patient && running) return;
    cancel();
    if (wanted) run(wanted);
  });
}
