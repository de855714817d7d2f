// A network's history under its drawing: a range as a chart, and the ways to pick a snapshot.
import { html, nothing } from "lit-html";
import { isPast } from "../address.js";
import { valueOf } from "../screen.js";
import { store } from "../store.js";
import { iso, parseTime, time, timeOf } from "../time.js";
import { HistoryChart } from "./history-chart.js";
import { jump, play, stepByHand } from "./player.js";
import { rangeName, RANGES } from "./questions.js";
import { timeField } from "./time-field.js";

/** @param {number} millis */
const toSeconds = (millis) => iso(millis).slice(0, 19).replace("T", " ");

/** @type {(answer: Answer<Past>, span: number[]) => string} */
function caption({ value, error }, [from, to]) {
  if (error && error.status !== 404) return `No history: ${error.message}.`;
  if (!value) return error ? "No history." : "";
  if (value.history.length === 0)
    return `No snapshot in this range.${value.last ? ` The last is of ${time(value.last)}.` : ""}`;
  const [start, end] = [toSeconds(from), toSeconds(to)];
  if (start === end) return `${start} UTC`;
  const until = end.startsWith(start.slice(0, 10)) ? end.slice(11) : end;
  return `${start} to ${until} UTC${value.thinned ? ", a sample: drag to zoom in" : ""}`;
}

/** @type {(name: string, points: HistoryPoint[]) => void} */
function chooseRange(name, points) {
  const [from, to] = [0, -1].map((end) =>
    name === "custom" ? (points.at(end)?.time ?? "") : undefined,
  );
  store.go({ from, to, range: name === "custom" ? undefined : name });
}

/** @type {(state: State, points: HistoryPoint[]) => unknown} */
function buttons({ address, playing }, points) {
  const toggle = () => (playing ? store.set({ playing: false }) : play(points));
  return html`<span class="group">
    <button type="button" @click=${() => stepByHand(-1)}>‹ Earlier</button>
    <button type="button" class="play" @click=${toggle}>${playing ? "Stop" : "Play"}</button>
    <button type="button" aria-disabled=${!isPast(address)} @click=${() => stepByHand(1)}>
      Later ›
    </button>
    <button type="button" aria-pressed=${!isPast(address)} @click=${() => jump({})}>Latest</button>
  </span>`;
}

/** @returns {(state: State) => unknown} */
export function timeline() {
  const chart = new HistoryChart({
    onPick: jump,
    onRange: (from, to) => store.go({ from: iso(from), to: iso(to), range: undefined }),
  });
  return (state) => {
    const { address, remark } = state;
    const result = state.scene.value?.result;
    const name = rangeName(state);
    const answer = name === "recent" ? state.recent : state.range;
    const points = answer.value?.history ?? [];
    const times = [...points.map((point) => Date.parse(point.time)), ...(answer.value?.span ?? [])];
    const span = [Math.min(...times), Math.max(...times)];
    const shown = address.at ? parseTime(address.at) : result ? timeOf(result) : NaN;
    const marked = isPast(address) && result ? timeOf(result) : null;
    chart.show(answer.value, span, !result?.leftOut.length, marked);
    /** @param {"from" | "to"} end */
    const rangeField = (end) =>
      timeField(end, parseTime(address[end] ?? ""), (picked) => store.adjust({ [end]: picked }));
    return html`<section class="timeline" aria-label="History">
      <div class="controls">
        ${buttons(state, points)} ${timeField("at", shown, (at) => jump({ at: at || undefined }))}
        <select
          aria-label="Range of the chart"
          @change=${(/** @type {Event} */ event) => chooseRange(valueOf(event), points)}
        >
          ${Object.entries(RANGES).map(
            ([one, { label }]) =>
              html`<option value=${one} .selected=${one === name}>${label}</option>`,
          )}
        </select>
        ${name === "custom" ? [rangeField("from"), rangeField("to")] : nothing}
      </div>
      <div class="plot">
        <div class="caption">
          <p class="note ${remark ? "trouble" : "muted"}">
            ${remark ? "" : caption(answer, span)}<span role="status">${remark}</span>
          </p>
          ${chart.key}
        </div>
        ${chart.area}
      </div>
    </section>`;
  };
}
