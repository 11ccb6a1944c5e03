/** The slider for the length of the ride, as a distance or as a time. */

/** @import { MapInfo } from "../api/types.js" */

import { choices, iconButton } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { duration, longUnitM, roundDistance } from "../lib/format.js";
import { watch } from "../lib/signal.js";
import { change, pickedRide, units, wish } from "../model/state.js";
import { slider } from "./slider.js";

/** @type {(first: number, last: number, step: number) => number[]} */
const range = (first, last, step) => Array.from({ length: (last - first) / step + 1 }, (_, n) => first + n * step);

/** Fine steps for short rides and coarse ones for long rides, in kilometres or miles. */
const DISTANCES = [...range(2, 30, 1), ...range(32, 50, 2), ...range(55, 100, 5), ...range(110, 200, 10), 250, 300];
const MINUTES = [...range(10, 60, 5), ...range(70, 120, 10), ...range(135, 240, 15), ...range(270, 600, 30)];
const USUAL_SPEED_KMH = 16;

/** @param {MapInfo} info */
export function lengthSlider(info) {
  const readout = el("output", { "aria-live": "off" });
  const show = (/** @type {number} */ value) => {
    const { steps, format } = scale(info);
    track.show(steps.indexOf(nearest(steps, value)), steps.length, format(value));
    fill(readout, format(value));
  };
  const track = slider("Length of the ride", {
    preview: (index) => show(scale(info).steps[index]),
    commit: (index) => change({ [scale(info).field]: scale(info).steps[index] }),
  });
  const measures = [
    { value: false, content: "Distance" },
    { value: true, content: "Time" },
  ];
  const measure = choices("Measure the ride by", "segments", measures, (byTime) => switchMeasure(info, byTime));
  watch([wish, units], () => {
    measure.show(wish.value.duration_min !== undefined);
    show(wish.value[scale(info).field] ?? 0);
  });
  const shorter = iconButton("minus", "Shorter", () => track.step(-1));
  const longer = iconButton("plus", "Longer", () => track.step(1));
  return el(
    "div",
    { class: "stack length" },
    el("div", { class: "row spread" }, readout, measure.element),
    el("div", { class: "row" }, shorter, track.element, longer),
  );
}

/**
 * The field that the slider sets, with its steps in that field's unit.
 * @param {MapInfo} info
 */
function scale(info, byTime = wish.value.duration_min !== undefined) {
  if (byTime) return { field: /** @type {const} */ ("duration_min"), steps: MINUTES, format: duration };
  const longestKm = info.limits.max_distance_km;
  const stepsKm = DISTANCES.map((step) => Math.round(step * longUnitM(units.value)) / 1000);
  return {
    field: /** @type {const} */ ("distance_km"),
    steps: [...stepsKm.filter((km) => km < longestKm), longestKm],
    format: (/** @type {number} */ km) => roundDistance(km * 1000, units.value),
  };
}

/**
 * Changes the measure and keeps the ride about as long.
 * @param {MapInfo} info
 * @param {boolean} byTime
 */
function switchMeasure(info, byTime) {
  const shown = pickedRide()?.tour.properties;
  const kmPerMin = shown ? shown.distance_m / 1000 / (shown.duration_s / 60) : USUAL_SPEED_KMH / 60;
  const { distance_km = 0, duration_min = 0 } = wish.value;
  const { field, steps } = scale(info, byTime);
  const value = nearest(steps, byTime ? distance_km / kmPerMin : duration_min * kmPerMin);
  change({ distance_km: undefined, duration_min: undefined, [field]: value });
}

/** @type {(steps: number[], value: number) => number} */
const nearest = (steps, value) => steps.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
