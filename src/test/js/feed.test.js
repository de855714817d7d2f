import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settle } from "node:timers/promises";
import { feed } from "../../main/resources/web/feed.js";
import { status } from "../../main/resources/web/live/status.js";
import { Store } from "../../main/resources/web/store.js";

/** A feed on the address's network and node, whose server the test plays. */
async function start(context, spec = {}, name = "network") {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const [store, asked] = [new Store(), []];
  store.adjust({ network: "a" });
  feed(store, name, {
    question: ({ address: { network, node } }) => ({ network, node }),
    subject: ({ network }) => network,
    ask: (question) => new Promise((answer, fail) => asked.push({ question, answer, fail })),
    every: 1000,
    ...spec,
  });
  const after = async (action) => {
    action();
    await settle();
    return store.state[name];
  };
  await settle();
  return { store, asked, after, wait: (millis) => after(() => context.mock.timers.tick(millis)) };
}

test("the answer to an earlier question never lands", async (context) => {
  const { store, asked, after } = await start(context);
  await after(() => store.adjust({ network: "b" }));
  assert.equal((await after(() => asked[0].answer("of a"))).value, null);
  assert.equal((await after(() => asked[1].answer("of b"))).value, "of b");
});

test("an answer stays until the next on its subject is there", async (context) => {
  const { store, asked, after } = await start(context);
  await after(() => asked[0].answer("first"));
  const { value, pending } = await after(() => store.adjust({ node: "v" }));
  assert.deepEqual([value, pending], ["first", true]);
  assert.equal((await after(() => store.adjust({ network: "b" }))).value, null);
});

test("a patient feed is answered though its question keeps changing", async (context) => {
  const { store, asked, after, wait } = await start(context, { patient: true });
  for (const node of ["u", "v"]) await after(() => store.adjust({ node }));
  assert.equal((await after(() => asked[0].answer("slow"))).value, "slow");
  await wait(0);
  assert.deepEqual(
    asked.map(({ question }) => question.node),
    [undefined, "v"],
  );
});

test("a pause drops the news under way, but answers what the user asks", async (context) => {
  const { store, asked, after, wait } = await start(context);
  await after(() => asked[0].answer("held"));
  await wait(1000);
  await after(() => store.set({ paused: true }));
  await after(() => asked[1].answer("news"));
  assert.equal((await wait(5000)).value, "held");
  assert.equal(asked.length, 2);

  await after(() => store.adjust({ network: "b" }));
  await after(() => asked[2].fail(new Error("away")));
  await wait(1000);
  assert.equal((await after(() => asked[3].answer("of b"))).value, "of b");
  await after(() => store.set({ paused: false }));
  await wait(1000);
  assert.equal(asked.length, 5);
});

test("a passing fault keeps the answer and is forgotten, and a refusal clears it", async (context) => {
  const { asked, after, wait } = await start(context);
  const fail = (status) =>
    after(() => asked.at(-1).fail(Object.assign(new Error("no"), { status })));
  await after(() => asked[0].answer("known"));
  for (const status of [undefined, 503]) {
    await wait(1000);
    assert.equal((await fail(status)).value, "known");
  }
  await wait(1000);
  assert.equal((await after(() => asked.at(-1).answer("back"))).error, null);
  await wait(1000);
  assert.equal((await fail(404)).value, null);
});

test("a silent server is not called live for longer than four seconds", async (context) => {
  const { store, asked, after, wait } = await start(context, {}, "networks");
  await after(() => asked[0].answer({ now: "2026-03-01T08:30:00.5Z", feed: {} }));
  await wait(1000);
  assert.equal(status(store.state).text, "Live");
  await wait(3000);
  assert.match(status(store.state).text, /not answered since 2026-03-01 08:30:00 UTC/);
});
