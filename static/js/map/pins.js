/** The wish's points as pins that can be dragged or moved by keyboard, and the dot that follows the cursor. */

/** @import { Map as MapLibreMap, Marker } from "maplibre-gl" */
/** @import { MapInfo, Point } from "../api/types.js" */
/** @import { MapLibre } from "./sources.js" */

import { button } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { watch } from "../lib/signal.js";
import { admit, changeStop, removeFrom } from "../model/placing.js";
import { colourOfStop } from "../model/ride.js";
import { change, cursorM, isPlanning, outcome, picked, pickedRide, savedId, wish } from "../model/state.js";
import { rounded, stopName } from "../model/wish.js";
import { openPopup } from "./popup.js";
import { lonLat, toPoint } from "./sources.js";

/**
 * @typedef {object} Pin
 * @property {Point} point
 * @property {string} label
 * @property {string | Node} face
 * @property {string} [colour]
 * @property {(point: Point) => void} [move]
 * @property {() => void} [remove]
 */

const STEP_PX = 16;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 */
export function addPins(maplibre, map, info) {
  // Markers are used again, so that one that is being moved keeps the focus or the finger.
  /** @type {ReturnType<typeof createMarker>[]} */
  const markers = [];
  watch([wish, savedId, outcome, isPlanning], () => {
    const pins = savedId.value ? savedPins() : wishPins();
    for (const spare of markers.splice(pins.length)) spare.remove();
    pins.forEach((pin, index) => (markers[index] ??= createMarker(maplibre, map, info, index === 0)).show(pin));
  });

  const dot = new maplibre.Marker({ element: el("div", { class: "cursor-dot", "aria-hidden": "true" }) });
  watch([cursorM, outcome, picked], () => {
    const at = cursorM.value === undefined ? undefined : pickedRide()?.track.at(cursorM.value);
    if (!at) return void dot.remove();
    dot.setLngLat(lonLat(at));
    if (!dot.getElement().isConnected) dot.addTo(map);
  });
}

/** @returns {Pin[]} */
function savedPins() {
  const point = pickedRide()?.track.points[0];
  return point ? [{ point, label: "Start", face: icon("home") }] : [];
}

/** @returns {Pin[]} */
function wishPins() {
  const { mode, start, end, via, stops } = wish.value;
  /** @type {Pin[]} */
  const pins = [{ point: start, label: "Start", face: icon("home"), move: (to) => change({ start: to }) }];
  if (end) {
    const moveEnd = (/** @type {Point=} */ to) => change({ end: to });
    pins.push({ point: end, label: "Finish", face: icon("flag"), move: moveEnd, remove: () => moveEnd(undefined) });
  }
  for (const [index, point] of (mode === "loop" ? via : stops).entries()) {
    const face = String(index + 1);
    if (mode === "loop") {
      const move = (/** @type {Point} */ to) => change({ via: via.with(index, to) });
      pins.push({ point, face, label: "Via point", move, remove: () => removeFrom("via", index) });
    } else {
      const move = (/** @type {Point} */ to) => changeStop(index, to);
      const [label, colour] = [stopName(point, index), colourOfStop(outcome.value, point)];
      pins.push({ point, face, label, colour, move, remove: () => removeFrom("stops", index) });
    }
  }
  return pins;
}

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 * @param {boolean} isStart
 */
function createMarker(maplibre, map, info, isStart) {
  /** @type {Pin} */
  let pin;
  let isMoving = false;
  const element = el("button", { type: "button", class: isStart ? "pin start" : "pin" });
  const marker = new maplibre.Marker({ element }).setLngLat([0, 0]).addTo(map);
  const drop = () => {
    if (!isMoving) return;
    isMoving = false;
    const point = rounded(toPoint(marker.getLngLat()));
    if (admit(info, point)) pin.move?.(point);
    else marker.setLngLat(lonLat(pin.point));
  };
  marker.on("dragstart", () => (isMoving = true));
  marker.on("dragend", drop);
  element.addEventListener("keyup", drop);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Delete" || event.key === "Backspace") pin.remove?.();
    else if (pin.move) isMoving = nudge(map, marker, event) || isMoving;
  });
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    const advice = pin.move && el("p", { class: "note" }, "Drag the pin to move it.");
    openPopup(maplibre, map, pin.point, pin.label, advice, pin.remove && button("Remove", pin.remove, { icon: "bin" }));
  });
  return {
    remove: () => marker.remove(),
    /** @param {Pin} next */
    show(next) {
      pin = next;
      if (!isMoving) marker.setLngLat(lonLat(pin.point)).setDraggable(Boolean(pin.move));
      const number = typeof pin.face === "string" ? `${pin.face}: ` : "";
      element.ariaLabel = `${number}${pin.label}${pin.move ? ". Arrow keys move it." : ""}`;
      element.title = pin.label;
      fill(element, el("span", { class: "badge", "--colour": pin.colour }, pin.face));
    },
  };
}

/**
 * Moves a marker if the key is an arrow, and says whether it was.
 * @param {MapLibreMap} map
 * @param {Marker} marker
 * @param {KeyboardEvent} event
 */
function nudge(map, marker, event) {
  const arrow = ARROWS[event.key];
  if (!arrow || event.altKey || event.metaKey) return false;
  event.preventDefault();
  event.stopPropagation();
  const { x, y } = map.project(marker.getLngLat());
  marker.setLngLat(map.unproject([x + arrow[0] * STEP_PX, y + arrow[1] * STEP_PX]));
  return true;
}
