/** The form in which riders state their wishes. */

/** @import { MapInfo } from "../api/types.js" */
/** @import { IconName } from "../lib/icons.js" */

import { button, choices, iconButton } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { words } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { watch } from "../lib/signal.js";
import { admit, place, takeTool } from "../model/placing.js";
import { change, notice, outcome, savedId, tool, wish } from "../model/state.js";
import { rounded } from "../model/wish.js";
import { lengthSlider } from "./length.js";
import { moreOptions } from "./options.js";
import { placeSearch } from "./search.js";
import { tripForm, tripOptions } from "./trip-form.js";

/**
 * The built-in profiles, in the order in which they are offered. An operator's own follow.
 * @type {Map<string, { label: string, icon: IconName }>}
 */
const PROFILES = new Map([
  ["touring", { label: "Touring", icon: "bicycle" }],
  ["ebike", { label: "E-bike", icon: "bolt" }],
  ["gentle", { label: "Gentle", icon: "leaf" }],
  ["road", { label: "Road", icon: "gauge" }],
  ["gravel", { label: "Gravel", icon: "mountain" }],
]);

/**
 * @param {HTMLElement} container
 * @param {MapInfo} info
 */
export function showForm(container, info) {
  const loopParts = [lengthSlider(info), moreOptions(info)];
  const tripParts = [tripForm(info), tripOptions()];
  const parts = [modeSwitch(), startRow(info), loopParts[0], tripParts[0], profiles(info), loopParts[1], tripParts[1]];
  const planner = el("div", { class: "stack" }, parts);
  const leave = button("Plan a tour of your own", () => leaveSavedTour(info), { icon: "loop" });
  fill(container, planner, el("div", { class: "stack" }, leave));
  watch([wish, savedId], () => {
    planner.hidden = savedId.value !== undefined;
    leave.hidden = !planner.hidden;
    for (const part of loopParts) part.hidden = wish.value.mode !== "loop";
    for (const part of tripParts) part.hidden = wish.value.mode !== "trip";
  });
}

function modeSwitch() {
  /** @type {{ value: "loop" | "trip", content: (string | Node)[] }[]} */
  const modes = [
    { value: "loop", content: [icon("loop"), "Round trip"] },
    { value: "trip", content: [icon("castle"), "Sightseeing"] },
  ];
  const { element, show } = choices("Kind of tour", "segments", modes, (mode) => {
    takeTool(undefined);
    change({ mode });
  });
  watch([wish], () => show(wish.value.mode));
  return element;
}

/** @param {MapInfo} info */
function startRow(info) {
  const search = placeSearch("Start: town, street or sight", (found) => {
    place(info, "start", found);
    return found.name;
  });
  const tap = iconButton("pin", "Set the start on the map", () => takeTool(tool.value ? undefined : "start"));
  let start = JSON.stringify(wish.value.start);
  watch([wish, tool], () => {
    // In a round trip every tap sets the start.
    tap.hidden = wish.value.mode === "loop";
    tap.ariaPressed = String(tool.value === "start");
    if (start !== JSON.stringify(wish.value.start)) search.clear();
    start = JSON.stringify(wish.value.start);
  });
  return el("div", { class: "row" }, search.element, tap, locateButton(info));
}

/** @param {MapInfo} info */
function locateButton(info) {
  const locate = iconButton("locate", "Start at my location", () => {
    fill(locate, el("span", { class: "spinner" }));
    navigator.geolocation.getCurrentPosition(found, failed, { enableHighAccuracy: true, timeout: 15_000 });
  });
  const found = (/** @type {GeolocationPosition} */ { coords }) => {
    fill(locate, icon("locate"));
    const here = { lat: coords.latitude, lon: coords.longitude };
    if (admit(info, here, "You are outside this map")) place(info, "start", here);
  };
  const failed = (/** @type {GeolocationPositionError} */ error) => {
    fill(locate, icon("locate"));
    const canAllow = error.code === error.PERMISSION_DENIED && isSecureContext;
    const advice = `${canAllow ? "Allow it in your browser’s settings, or tap" : "Tap"} the map where you are.`;
    notice.value = { headline: "Your location is not available", advice };
  };
  return locate;
}

/** @param {MapInfo} info */
function profiles(info) {
  const offered = info.profiles.map(({ name }) => name);
  const names = new Set([...PROFILES.keys(), ...offered].filter((name) => offered.includes(name)));
  const options = [...names].map((name) => {
    const look = PROFILES.get(name);
    return { value: name, content: [icon(look?.icon ?? "bicycle"), look?.label ?? words(name)] };
  });
  const { element, show } = choices("Kind of riding", "tiles", options, (profile) => change({ profile }));
  const description = el("p", { class: "note" });
  watch([wish], () => {
    show(wish.value.profile);
    fill(description, info.profiles.find(({ name }) => name === wish.value.profile)?.description);
  });
  return el("div", { class: "stack", "--gap": "0.4rem" }, element, description);
}

/**
 * Goes back to planning, from where the saved tour starts if that is on this map.
 * @param {MapInfo} info
 */
function leaveSavedTour(info) {
  const start = outcome.value?.rides[0]?.track.points[0];
  if (start && admit(info, start)) change({ start: rounded(start) });
  savedId.value = undefined;
}
