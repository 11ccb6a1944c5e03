/** The messages at the top of the map: progress, what a tap will do, and what went wrong. */

/** @import { Notice, Tool } from "../model/state.js" */

import { button, iconButton } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { Signal, watch } from "../lib/signal.js";
import { recall, remember } from "../lib/storage.js";
import { closeDraft, takeTool } from "../model/placing.js";
import { draft, isPlanning, notice, outcome, savedId, tool, wish } from "../model/state.js";

/** @type {Partial<Record<Tool, string>>} */
const PROMPTS = {
  start: "Tap where you want to start.",
  end: "Tap where you want to finish.",
  via: "Tap a place that the ride should pass.",
  avoid: "Tap the corners of the area.",
};

/** After this long, a rider begins to wonder whether anything is happening. */
const PATIENCE_S = 4;

export function notices() {
  return [problem(), prompt(), progress(), hint()];
}

function problem() {
  const region = el("div", { role: "alert" });
  watch([notice], () => fill(region, notice.value && problemBox(notice.value)));
  return region;
}

/** @param {Notice} problem */
function problemBox({ headline, advice, detail, remedy }) {
  const dismiss = () => (notice.value = undefined);
  const small = el("span", { class: "note", hidden: true }, detail);
  const reveal = button("Details", () => (small.hidden = !small.hidden), { look: "quiet" });
  const applyRemedy = () => {
    dismiss();
    remedy?.run();
  };
  const buttons = [detail ? reveal : null, remedy && button(remedy.label, applyRemedy, { look: "primary" })];
  return el(
    "div",
    { class: "notice problem" },
    el("p", { class: "grow" }, el("strong", {}, headline), advice, small),
    iconButton("close", "Dismiss", dismiss, "quiet"),
    (detail || remedy) && el("div", { class: "row" }, buttons),
  );
}

function prompt() {
  const text = el("p", { role: "status" });
  const cancel = () => takeTool(undefined);
  const done = button("Done", closeDraft, { look: "primary" });
  const buttons = el("div", { class: "row" }, button("Cancel", cancel, { look: "quiet" }), done);
  const box = el("div", { class: "notice" }, text, buttons);
  addEventListener("keydown", ({ key }) => key === "Escape" && cancel());
  watch([tool, draft], () => {
    box.hidden = !tool.value;
    fill(text, tool.value && PROMPTS[tool.value]);
    done.hidden = tool.value !== "avoid";
    done.disabled = draft.value.length < 3;
  });
  return box;
}

function progress() {
  const region = el("div", { role: "status" });
  let ticker = 0;
  watch([isPlanning, wish], () => {
    clearInterval(ticker);
    if (!isPlanning.value) return void fill(region);
    const task = wish.value.mode === "trip" ? "Planning your trip…" : "Finding the best rides…";
    const elapsed = el("span", { class: "figure", "aria-hidden": "true" });
    const text = el("p", {}, savedId.value ? "Opening the tour… " : `${task} `, elapsed);
    fill(region, el("div", { class: "notice" }, el("span", { class: "spinner" }), text));
    let seconds = 0;
    ticker = setInterval(() => fill(elapsed, ++seconds >= PATIENCE_S && `${seconds} s`), 1000);
  });
  return region;
}

/** Tells a newcomer how to begin, until they have moved the start once. */
function hint() {
  const isKnown = new Signal(recall("knows-how") === true);
  const learn = () => {
    isKnown.value = true;
    remember("knows-how", true);
  };
  const text = el("p", {}, "Tap the map to start there");
  const box = el("div", { class: "notice hint" }, text, iconButton("close", "Hide this tip", learn, "quiet"));
  /** @type {string | undefined} */
  let firstStart;
  watch([isKnown, wish, outcome, isPlanning, notice, tool], () => {
    const start = JSON.stringify(wish.value.start);
    firstStart ??= start;
    if (start !== firstStart && !isKnown.value) learn();
    const isCalm = outcome.value?.kind === "alternatives" && !isPlanning.value && !notice.value && !tool.value;
    box.hidden = isKnown.value || !isCalm;
  });
  return box;
}
