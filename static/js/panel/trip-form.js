/** The wishes of a sightseeing trip: its stops, its goal and its days. */

/** @import { MapInfo } from "../api/types.js" */
/** @import { Goal } from "../model/wish.js" */

import { choices, field, fold, numberMenu } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { duration } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { watch } from "../lib/signal.js";
import { place } from "../model/placing.js";
import { change, wish } from "../model/state.js";
import { finishOnly } from "./points.js";
import { placeSearch } from "./search.js";
import { amountInput, stopList } from "./stop-list.js";

/** @type {{ value: Goal, content: string, meaning: string }[]} */
const GOALS = [
  { value: "most", content: "Best day", meaning: "As many stops as fit into one day." },
  { value: "earliest", content: "Soonest", meaning: "Every stop in one day, the important ones first." },
  { value: "fewest_days", content: "Fewest days", meaning: "Every stop, in as few days as possible." },
];
const DAY_HOURS = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 12];

/** @param {MapInfo} info */
export function tripForm(info) {
  const search = placeSearch("Add a stop by name", (found) => {
    place(info, "stop", found);
    return "";
  });
  const help = el("p", { class: "note" }, "Or tap a sight, or any other spot on the map.");
  const goal = choices("Goal", "segments", GOALS, (value) => change({ goal: value }));
  const meaning = el("p", { class: "note" });
  const day = numberMenu((day_min) => change({ day_min }));
  watch([wish], () => {
    goal.show(wish.value.goal);
    fill(meaning, GOALS.find(({ value }) => value === wish.value.goal)?.meaning);
    day.show(
      wish.value.day_min,
      DAY_HOURS.map((hours) => hours * 60),
      duration,
    );
  });
  return el(
    "div",
    { class: "stack" },
    el("div", { class: "stack", "--gap": "0.4rem" }, el("h2", {}, "Stops"), search.element, help, stopList()),
    el("div", { class: "stack", "--gap": "0.4rem" }, goal.element, meaning),
    field("Length of a day", day.element, "inline"),
  );
}

export function tripOptions() {
  const onchange = () => change({ departure: departure.value || undefined });
  /** @type {HTMLInputElement} */
  const departure = el("input", { type: "datetime-local", class: "input", onchange });
  const budget = amountInput((amount) => change({ budget: amount }), "No limit");
  watch([wish], () => {
    if (departure.value !== (wish.value.departure ?? "")) departure.value = wish.value.departure ?? "";
    budget.value = String(wish.value.budget ?? "");
  });
  const help = el("p", { class: "note" }, "With a date and time, visits keep to the stops’ opening hours.");
  return fold(
    [icon("options"), el("span", { class: "grow" }, "Date, budget and finish")],
    el("div", { class: "stack", "--gap": "0.4rem" }, field("Setting out", departure), help),
    field("Money to spend", budget, "inline"),
    finishOnly(),
  );
}
