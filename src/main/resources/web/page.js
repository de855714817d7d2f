// The live page: asks the API for news every second and hands it to the parts that show it.
"use strict";
var Backbone = Backbone || {};

Backbone.page = (() => {
  const { element, set, fill, visible, number, time } = Backbone.text;
  const EVERY_MILLIS = 1000;
  const REJECTIONS = 20;
  const byId = (id) => document.getElementById(id);

  const chart = new Backbone.HistoryChart();
  const view = new Backbone.NetworkView(byId("network"), chart.card);
  const list = new Backbone.NetworkList(() => refreshLists());
  let paused = false;
  let shown = { id: null, tag: null };

  const chosen = () => new URLSearchParams(location.hash.slice(1)).get("network");

  function get(route, parameters, headers = {}) {
    const options = { headers, cache: "no-store", signal: AbortSignal.timeout(30_000) };
    return fetch(`api/v1/${route}?${new URLSearchParams(parameters)}`, options);
  }

  async function json(response) {
    const body = await response.json();
    if (!response.ok) throw Object.assign(new Error(body.error), { status: response.status });
    return body;
  }

  const explain = (error) => (error.status ? error.message : "the server does not answer");

  /** Runs a job again and again, never twice at once. Returns a function that runs it now. */
  function repeat(job) {
    let [timer, running, again] = [0, false, false];
    async function run() {
      clearTimeout(timer);
      again = running;
      if (running) return;
      running = true;
      await job();
      running = false;
      timer = again ? setTimeout(run) : setTimeout(tick, EVERY_MILLIS);
    }
    function tick() {
      if (paused || document.hidden) timer = setTimeout(tick, EVERY_MILLIS / 4);
      else run();
    }
    timer = setTimeout(run);
    return run;
  }

  function showStatus(text, trouble = false) {
    set(byId("status"), text);
    byId("status").classList.toggle("trouble", trouble);
  }

  function showFeed({ problem, behind, lookingBack, full }) {
    if (problem) return showStatus(`Not up to date: ${problem}.`, true);
    const notes = [
      paused
        ? "Paused"
        : behind > 10_000
          ? `Catching up, ${number(behind)} records behind`
          : "Live",
      lookingBack && "still reading earlier results",
      full && "only the most recent networks are listed (--max-watched-networks)",
    ];
    showStatus(notes.filter(Boolean).join(" · "));
  }

  function showRejections(rejections) {
    const item = ({ reason, networkId, message, time: when, source }) =>
      element(
        "li",
        {},
        element("code", {}, visible(reason)),
        element("bdi", {}, networkId === null ? "(no key)" : visible(networkId)),
        element("p", {}, visible(message)),
        element(
          "p",
          { class: "muted" },
          time(when),
          source ? ` · partition ${source.partition}, offset ${source.offset}` : "",
        ),
      );
    fill(
      byId("rejections"),
      rejections.length
        ? rejections.map(item)
        : [
            element(
              "li",
              { class: "muted" },
              "None. Records that cannot be used appear here with the reason.",
            ),
          ],
    );
  }

  function showNotice(text) {
    set(byId("notice-text"), text);
    byId("notice").hidden = !text;
    byId("network").hidden = Boolean(text);
  }

  const refreshLists = repeat(async () => {
    try {
      const [networks, rejected] = await Promise.all([
        get("networks", list.query()).then(json),
        get("rejections", { limit: REJECTIONS }).then(json),
      ]);
      list.show(networks);
      showRejections(rejected.rejections);
      showFeed(networks.feed);
      if (chosen() === null && networks.networks.length) {
        location.replace(`#${new URLSearchParams({ network: networks.networks[0].networkId })}`);
      }
      list.markCurrent(chosen());
    } catch (error) {
      showStatus(`Not up to date: ${explain(error)}. Trying again.`, true);
    }
  });

  const refreshNetwork = repeat(async () => {
    const id = chosen();
    if (id === null) {
      shown = { id: null, tag: null };
      return showNotice("No network has a result yet.");
    }
    try {
      const response = await get(
        "network",
        { id },
        shown.id === id ? { "If-None-Match": shown.tag } : {},
      );
      const [data, { history }] = await Promise.all([
        response.status === 304 ? null : json(response),
        get("history", { id }).then(json),
      ]);
      if (id !== chosen()) return;
      showNotice("");
      chart.show(history);
      if (data) {
        shown = { id, tag: response.headers.get("ETag") };
        document.title = `${visible(id)} · Backbone`;
        view.show(data);
      }
    } catch (error) {
      // A drawing outlasts a passing fault: it carries its own time, and the bar reports the fault.
      if (id === shown.id && error.status !== 404) return;
      shown = { id: null, tag: null };
      showNotice(`Cannot show “${visible(id)}”: ${explain(error)}.`);
    }
  });

  addEventListener("hashchange", () => {
    list.markCurrent(chosen());
    refreshNetwork();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.type === "search") return;
    event.preventDefault();
    byId("search").select();
  });
  byId("skip").addEventListener("click", () => view.drawing.canvas.focus());
  byId("pause").addEventListener("click", () => {
    paused = !paused;
    byId("pause").setAttribute("aria-pressed", paused);
    refreshLists();
  });

  return { view };
})();
