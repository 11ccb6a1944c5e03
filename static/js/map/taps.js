/** What pointing at the map does. */

/** @import { Map as MapLibreMap, MapGeoJSONFeature } from "maplibre-gl" */
/** @import { MapInfo, Place } from "../api/types.js" */
/** @import { MapLibre } from "./sources.js" */

import { button } from "../lib/controls.js";
import { el } from "../lib/dom.js";
import { words } from "../lib/format.js";
import { watch } from "../lib/signal.js";
import { activeTool, closeDraft, place } from "../model/placing.js";
import { cursorM, draft, picked, pickedRide, savedId, tool, wish } from "../model/state.js";
import { closePopup, openPopup } from "./popup.js";
import { OTHER_RIDES, PICKED_RIDE, RIDE_SIGHTS } from "./rides.js";
import { SIGHT_LAYERS } from "./sights.js";
import { lonLat, toPoint } from "./sources.js";

/** @typedef {{ x: number, y: number }} Pixel */

/** A tap waits this long, in case it is the first half of a double tap that zooms. */
const DOUBLE_TAP_MS = 280;
const REACH_PX = 4;
const CORNER_REACH_PX = 14;
const PLACE_LAYERS = [RIDE_SIGHTS, ...SIGHT_LAYERS];

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 */
export function handleTaps(maplibre, map, info) {
  let waitingTap = 0;
  map.on("click", ({ point, originalEvent }) => {
    const act = meaningOfTap(maplibre, map, info, point);
    if (tool.value === "avoid") act();
    else if (originalEvent.detail > 1) clearTimeout(waitingTap);
    else waitingTap = setTimeout(act, DOUBLE_TAP_MS);
  });
  // On a touch screen the second tap is no click, only a zoom.
  map.on("zoomstart", ({ originalEvent }) => originalEvent && clearTimeout(waitingTap));

  const canvas = map.getCanvas();
  canvas.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    meaningOfTap(maplibre, map, info, map.project(map.getCenter()))();
  });
  map.on("mousemove", ({ point, lngLat }) => {
    const isOverRide = featureAt(map, point, [PICKED_RIDE]);
    cursorM.value = isOverRide && pickedRide()?.track.locate(toPoint(lngLat));
    const target = featureAt(map, point, [...PLACE_LAYERS, OTHER_RIDES]);
    canvas.style.cursor = target && !tool.value ? "pointer" : "";
    canvas.title = target?.properties.name ?? "";
  });
  watch([tool], () => {
    map.getCanvasContainer().classList.toggle("aiming", tool.value !== undefined);
    if (tool.value) canvas.focus({ preventScroll: true });
    if (tool.value === "avoid") map.doubleClickZoom.disable();
    else map.doubleClickZoom.enable();
  });
}

/**
 * Decides what a tap means while the map still shows what the rider saw.
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 * @param {Pixel} pixel
 * @returns {() => void}
 */
function meaningOfTap(maplibre, map, info, pixel) {
  const point = toPoint(map.unproject([pixel.x, pixel.y]));
  const purpose = activeTool();
  if (purpose === "avoid") return isOnCorner(map, pixel) ? closeDraft : () => place(info, purpose, point);

  const found = featureAt(map, pixel, PLACE_LAYERS);
  const sight = found && placeOf(found);
  if (sight && (tool.value || purpose === "stop") && !savedId.value) return () => place(info, purpose, sight);
  if (sight) return () => describe(maplibre, map, info, sight);
  if (closePopup() || savedId.value) return () => undefined;

  const other = !tool.value && !featureAt(map, pixel, [PICKED_RIDE]) && featureAt(map, pixel, [OTHER_RIDES]);
  return other ? () => (picked.value = other.properties.index) : () => place(info, purpose, point);
}

/**
 * @param {MapLibreMap} map
 * @param {Pixel} pixel
 * @param {string[]} layers
 * @returns {MapGeoJSONFeature | undefined}
 */
function featureAt(map, { x, y }, layers) {
  /** @type {(offset: number) => [number, number]} */
  const corner = (offset) => [x + offset, y + offset];
  return map.queryRenderedFeatures([corner(-REACH_PX), corner(REACH_PX)], { layers })[0];
}

/**
 * @param {MapLibreMap} map
 * @param {Pixel} pixel
 */
function isOnCorner(map, { x, y }) {
  const corners = draft.value.map((corner) => map.project(lonLat(corner)));
  return corners.some((corner) => Math.hypot(corner.x - x, corner.y - y) < CORNER_REACH_PX);
}

/**
 * @param {MapGeoJSONFeature} feature
 * @returns {Place}
 */
function placeOf({ geometry, properties: { kind, name, opening_hours } }) {
  const [lon, lat] = /** @type {GeoJSON.Point} */ (geometry).coordinates;
  return { lat, lon, kind, name: name || words(kind), opening_hours };
}

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 * @param {Place} sight
 */
function describe(maplibre, map, info, sight) {
  const facts = el("p", { class: "note" }, [words(sight.kind), sight.opening_hours].filter(Boolean).join(" · "));
  const canPlan = !savedId.value && wish.value.mode === "loop";
  const pass = canPlan && button("Ride past here", () => place(info, "via", sight), { look: "primary" });
  const start = canPlan && button("Start here", () => place(info, "start", sight));
  openPopup(maplibre, map, sight, sight.name, facts, pass, start);
}
