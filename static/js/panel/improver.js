/** The offer to keep improving a tour, and the progress of that. */

/** @import { MapInfo } from "../api/types.js" */
/** @import { Improvement } from "../model/improving.js" */

import { button } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { duration } from "../lib/format.js";
import { watch } from "../lib/signal.js";
import { improvement, improvingTimeS, keepImproving, stopImproving } from "../model/improving.js";
import { isPlanning, outcome } from "../model/state.js";

/** @param {MapInfo} info */
export function improver(info) {
  const isWorking = () => improvement.value !== undefined && improvement.value.phase !== "over";
  const text = el("p", { class: "note grow", role: "status" });
  const bar = el("progress", { "aria-label": "Time used" });
  const toggle = button("Keep improving", () => (isWorking() ? stopImproving() : keepImproving(info)), {
    icon: "spark",
    look: "quiet",
  });
  const box = el("div", { class: "improver" }, el("div", { class: "row" }, text, toggle), bar);
  watch([improvement, outcome, isPlanning], () => {
    const solver = outcome.value?.rides[0]?.tour.properties.solver;
    const offer = `Takes up to ${duration(Math.ceil(improvingTimeS(info) / 60))}`;
    const message = improvement.value ? progressText(improvement.value) : offer;
    if (text.textContent !== message) fill(text, message);
    box.hidden = outcome.value?.kind !== "alternatives" || isPlanning.value || solver?.status === "optimal";
    bar.hidden = !isWorking();
    bar.value = improvement.value?.share ?? 0;
    toggle.hidden = !isWorking() && Boolean(improvement.value?.isOptimal);
    fill(/** @type {Element} */ (toggle.lastElementChild), isWorking() ? "Stop improving" : "Keep improving");
  });
  return box;
}

/** @param {Improvement} progress */
function progressText({ phase, gain, gap, isOptimal }) {
  if (phase === "queued") return "Waiting for the planner…";
  const tenths = (/** @type {number} */ share) => `${Math.max(0.1, 100 * share).toFixed(1)}%`;
  const nothing = phase === "running" ? "Looking for a better tour…" : "No better tour was found.";
  const found = gain > 0 ? `Found a tour that scores ${tenths(gain)} more. ` : nothing;
  if (isOptimal) return `${found} It is proven that none scores higher.`;
  return typeof gap === "number" ? `${found} The best so far is within ${tenths(gap)} of the best possible.` : found;
}
