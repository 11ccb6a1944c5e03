/** The elevation profile. Pointing at it shows the place on the map, and the other way round. */

/** @import { Track } from "../lib/track.js" */
/** @import { Ride } from "../model/ride.js" */

import { el, fill, svg } from "../lib/dom.js";
import { distance, height, longUnitM, roundDistance, roundStep, shortUnitM } from "../lib/format.js";
import { watch } from "../lib/signal.js";
import { cursorM, outcome, picked, pickedRide, units } from "../model/state.js";
import { labelOf, SURFACES } from "../model/ways.js";

const SAMPLES = 400;
/** A flat ride should look flat. */
const LEAST_SPAN_M = 60;
const GRADIENT_OVER_M = 100;
const KEY_STEPS = 50;

export function elevationProfile() {
  const readout = el("span", { class: "figure" });
  const needle = el("div", { class: "needle" });
  const plot = el("div", {
    ...{ class: "plot", role: "slider", tabindex: 0, "aria-label": "Place along the ride", "aria-valuemin": 0 },
    ...{ onpointerdown: pointAt, onpointermove: pointAt, onpointerleave: stopPointing, onkeydown: stepAlong },
  });
  const header = el("header", { class: "row spread" }, el("h3", {}, "Elevation"), readout);
  const section = el("section", { class: "elevation" }, header, plot);

  watch([outcome, picked, units], () => {
    const ride = pickedRide();
    section.hidden = ride?.track.points[0].heightM === undefined;
    if (ride && !section.hidden) fill(plot, chart(ride.track), needle);
  });
  watch([outcome, picked, units, cursorM], () => {
    const [ride, alongM] = [pickedRide(), cursorM.value];
    if (!ride || section.hidden) return;
    const text = alongM === undefined ? totals(ride) : describe(ride, alongM);
    fill(readout, text);
    needle.hidden = alongM === undefined;
    needle.style.left = `${100 * Math.min(1, (alongM ?? 0) / ride.track.lengthM)}%`;
    Object.assign(plot, { ariaValueMax: ride.track.lengthM, ariaValueNow: alongM ?? 0, ariaValueText: text });
  });
  return section;
}

/** @param {number} share */
function moveCursor(share) {
  cursorM.value = Math.max(0, Math.min(1, share)) * (pickedRide()?.track.lengthM ?? 0);
}

/** @param {PointerEvent & { currentTarget: HTMLElement }} event */
function pointAt({ currentTarget, clientX }) {
  const { left, width } = currentTarget.getBoundingClientRect();
  moveCursor((clientX - left) / width);
}

/** @param {PointerEvent} event */
function stopPointing({ pointerType }) {
  // A finger hides what it points at, so its cursor stays.
  if (pointerType === "mouse") cursorM.value = undefined;
}

/** @param {KeyboardEvent} event */
function stepAlong(event) {
  const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -KEY_STEPS, End: KEY_STEPS }[
    event.key
  ];
  if (!steps) return;
  event.preventDefault();
  moveCursor((cursorM.value ?? 0) / (pickedRide()?.track.lengthM || 1) + steps / KEY_STEPS);
}

/** @param {Ride} ride */
function totals({ tour: { properties } }) {
  const [up, down] = [properties.ascent_m, properties.descent_m].map((metres) => height(metres ?? 0, units.value));
  return `${up} up · ${down} down`;
}

/**
 * @param {Ride} ride
 * @param {number} alongM
 */
function describe({ track, tour }, alongM) {
  const [before, after] = [track.at(alongM - GRADIENT_OVER_M / 2), track.at(alongM + GRADIENT_OVER_M / 2)];
  const slope = Math.round(
    (100 * ((after.heightM ?? 0) - (before.heightM ?? 0))) / (after.alongM - before.alongM || 1),
  );
  const section = tour.properties.breakdown.sections.find(({ to_m }) => to_m >= alongM);
  const parts = [
    distance(alongM, units.value),
    height(track.at(alongM).heightM ?? 0, units.value),
    slope === 0 ? "level" : `${Math.abs(slope)}% ${slope > 0 ? "up" : "down"}`,
    section && labelOf(SURFACES, section.surface),
  ];
  return parts.filter(Boolean).join(" · ");
}

/**
 * The curve and its axes, in percent of the plot.
 * @param {Track} track
 */
function chart(track) {
  const heightsM = Array.from({ length: SAMPLES + 1 }, (_, n) => track.at((track.lengthM * n) / SAMPLES).heightM ?? 0);
  const levelsM = heightLevels(Math.min(...heightsM), Math.max(...heightsM));
  const [bottomM, topM] = [levelsM[0], levelsM[levelsM.length - 1]];
  const y = (/** @type {number} */ metres) => (100 * (topM - metres)) / (topM - bottomM);
  const ridge = `M${heightsM.map((metres, n) => `${(100 * n) / SAMPLES} ${y(metres).toFixed(2)}`).join("L")}`;
  const drawing = svg(
    "svg",
    { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("path", { class: "grid", d: levelsM.map((metres) => `M0 ${y(metres)}H100`).join("") }),
    svg("path", { class: "ground", d: `${ridge}V100H0z` }),
    svg("path", { class: "ridge", d: ridge }),
  );
  /** @type {(axis: string, at: number, text: string) => HTMLElement} */
  const tick = (axis, at, text) => el("span", { class: `tick ${axis}`, "--at": `${at}%` }, text);
  const stepM = roundStep(track.lengthM / longUnitM(units.value) / 4.5) * longUnitM(units.value);
  const marksM = Array.from({ length: Math.floor(track.lengthM / stepM) }, (_, n) => (n + 1) * stepM);
  return [
    drawing,
    ...levelsM.map((metres) => tick("height", y(metres), height(metres, units.value))),
    ...marksM.map((metres) => tick("distance", (100 * metres) / track.lengthM, roundDistance(metres, units.value))),
  ];
}

/**
 * A few round heights that enclose the ride's.
 * @param {number} lowestM
 * @param {number} highestM
 */
function heightLevels(lowestM, highestM) {
  const topM = Math.max(highestM, lowestM + LEAST_SPAN_M);
  const stepM = roundStep((topM - lowestM) / shortUnitM(units.value) / 3) * shortUnitM(units.value);
  const [first, last] = [Math.floor(lowestM / stepM), Math.ceil(topM / stepM)];
  return Array.from({ length: last - first + 1 }, (_, n) => (first + n) * stepM);
}
