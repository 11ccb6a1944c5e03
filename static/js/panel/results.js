/** The answer: a card for each ride, then the details of the picked one. */

/** @import { MapInfo } from "../api/types.js" */
/** @import { Outcome } from "../model/state.js" */

import { button } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { watch } from "../lib/signal.js";
import { change, isPlanning, outcome, picked, pickedRide, savedId, units, wish } from "../model/state.js";
import { breakdown } from "./breakdown.js";
import { cards } from "./cards.js";
import { cueList } from "./cues.js";
import { elevationProfile } from "./elevation.js";
import { highlights } from "./highlights.js";
import { improver } from "./improver.js";
import { schedule, skippedStops } from "./schedule.js";
import { warnings } from "./warnings.js";

/**
 * @param {HTMLElement} container
 * @param {MapInfo} info
 */
export function showResults(container, info) {
  const title = el("h2", { class: "grow" });
  const askForOthers = () => change({ seed: (wish.value.seed ?? 0) + 1 });
  const others = button("Show me others", askForOthers, { icon: "again", look: "quiet" });
  const summary = el("div", { class: "stack", role: "status" });
  const overview = el(
    "div",
    { class: "stack", "--gap": "0.4rem" },
    el("div", { class: "row" }, title, others),
    summary,
  );
  overview.append(cards(), improver(info));
  const details = el("div", { class: "stack details" });
  fill(container, el("div", { class: "stack details" }, overview, elevationProfile(), details));

  watch([outcome, isPlanning, wish, savedId], () => {
    container.hidden = !outcome.value && !isPlanning.value;
    container.ariaBusy = String(isPlanning.value);
    others.hidden = wish.value.mode !== "loop" || savedId.value !== undefined;
    const kind = wish.value.mode === "trip" ? "Your trip" : "Your tours";
    fill(title, savedId.value ? outcome.value?.rides[0].name || "Saved tour" : kind);
  });
  watch([outcome], () => fill(summary, outcome.value && summaryOf(outcome.value)));
  watch([outcome, picked, units], () => {
    const ride = pickedRide();
    container.style.setProperty("--colour", ride?.colour ?? null);
    fill(details, ride && [schedule(ride), warnings(ride), breakdown(ride), highlights(ride), cueList(ride)]);
  });
}

/** @param {Outcome} answer */
function summaryOf(answer) {
  const found = el("p", { class: "unseen" }, `${answer.rides.length} found.`);
  return [answer.verdict ? el("p", {}, answer.verdict) : found, skippedStops(answer)];
}
