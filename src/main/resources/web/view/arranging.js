// Makes a placed scene of each result. The drawing and all the words come from that one scene.
import { feed } from "../feed.js";
import { store } from "../store.js";
import { Layout } from "./layout.js";
import { build } from "./scene.js";

const LAYOUTS_KEPT = 20;

/** @type {Map<string, Layout>} */
const layouts = new Map();

/** @param {string} networkId */
function layoutOf(networkId) {
  const layout = layouts.get(networkId) ?? new Layout();
  layouts.delete(networkId);
  layouts.set(networkId, layout);
  if (layouts.size > LAYOUTS_KEPT) layouts.delete([...layouts.keys()][0]);
  return layout;
}

/**
 * Runs a generator to its end in short slices, so that the page keeps answering.
 * @type {<T>(job: Generator<void, T>, isWanted: () => boolean) => Promise<T>}
 */
async function inSlices(job, isWanted) {
  for (let until = performance.now() + 100; ;) {
    const step = job.next();
    if (step.done) return step.value;
    if (performance.now() > until) {
      await new Promise((resume) => setTimeout(resume));
      if (!isWanted()) throw new Error("another network was opened");
      until = performance.now() + 25;
    }
  }
}

export function keepArranged() {
  feed(store, "scene", {
    question: ({ network, map, address, rearranged }) =>
      network.value &&
      map.value && {
        asked: /** @type {Which} */ (network.question),
        tag: network.value.tag,
        chosen: address.layout,
        rearranged,
      },
    subject: ({ asked }) => asked.id,
    patient: true,
    async ask({ asked, chosen, rearranged }) {
      const { network, map, scene: last } = store.state;
      const scene = build(/** @type {Result} */ (network.value));
      const layout = layoutOf(asked.id);
      if (last.value && rearranged !== last.question.rearranged) layout.forget();
      const placing = await inSlices(
        layout.place(scene, chosen, Boolean(map.value?.backdrop)),
        () => store.state.network.question?.id === asked.id,
      );
      const fresh = placing.fresh || chosen !== last.question?.chosen;
      return { ...scene, ...placing, fresh, asked };
    },
  });
}
