/** The rides on the map: the picked one bold, with arrows, distance marks and its sights; the others faint. */

/** @import { ExpressionSpecification as Expression, Map as MapLibreMap } from "maplibre-gl" */
/** @import { Ride } from "../model/ride.js" */

import { longUnitM, roundStep } from "../lib/format.js";
import { watch } from "../lib/signal.js";
import { distanceM } from "../lib/track.js";
import { isSight } from "../model/places.js";
import { isPlanning, outcome, pickedRide, picked, units } from "../model/state.js";
import { byZoom } from "./base-style.js";
import { feature, featureSource, lonLat, toPoint } from "./sources.js";

export const OTHER_RIDES = "other-rides";
export const PICKED_RIDE = "picked-ride";
export const RIDE_SIGHTS = "ride-sights";

const MARK_SPACING_PX = 75;
const STALE_COLOUR = "#8a948e";

/**
 * @param {MapLibreMap} map
 * @param {string | undefined} under
 */
export function addRides(map, under) {
  const [showLines, showMarks] = [featureSource(map, "rides"), featureSource(map, "ride-marks")];
  addLine(map, OTHER_RIDES, ["!", ["get", "isPicked"]], 3, 0.55, under);
  addLine(map, PICKED_RIDE, ["get", "isPicked"], 6, 1, under);
  addSymbols(map, under);

  const updateMarks = () => {
    const ride = isPlanning.value ? undefined : pickedRide();
    showMarks(ride ? [...distanceMarks(map, ride), ...sightMarks(ride), roomForPin(ride)] : []);
  };
  map.on("zoomend", updateMarks);
  watch([outcome, picked, isPlanning, units], updateMarks);
  watch([outcome, picked, isPlanning], () => {
    const lines = outcome.value?.rides.map((ride, index) => {
      const colour = isPlanning.value ? STALE_COLOUR : ride.colour;
      return feature(ride.tour.geometry, { index, colour, isPicked: ride === pickedRide() });
    });
    showLines(lines ?? []);
  });
}

/**
 * @param {MapLibreMap} map
 * @param {string} id
 * @param {Expression} filter
 * @param {number} widthPx
 * @param {number} opacity
 * @param {string | undefined} under
 */
function addLine(map, id, filter, widthPx, opacity, under) {
  /** @type {(name: string, colour: string | Expression, px: number, alpha: number) => void} */
  const add = (name, colour, px, alpha) => {
    const layout = /** @type {const} */ ({ "line-cap": "round", "line-join": "round" });
    const width = byZoom(9, px * 0.7, 12, px, 18, px * 1.6);
    const paint = { "line-color": colour, "line-width": width, "line-opacity": alpha };
    map.addLayer({ id: name, type: "line", source: "rides", filter, layout, paint }, under);
  };
  add(`${id}-casing`, "#fff", widthPx + 3, 0.9);
  add(id, ["get", "colour"], widthPx, opacity);
}

/**
 * @param {MapLibreMap} map
 * @param {string | undefined} under
 */
function addSymbols(map, under) {
  map.addLayer(
    {
      id: "ride-arrows",
      type: "symbol",
      source: "rides",
      filter: ["get", "isPicked"],
      layout: {
        "symbol-placement": "line",
        "symbol-spacing": 55,
        "icon-image": "arrow",
        "icon-size": byZoom(9, 0.7, 12, 0.95, 18, 1.4),
        "icon-allow-overlap": true,
        "icon-ignore-placement": true,
      },
    },
    under,
  );
  /** @type {(role: string) => Expression} */
  const isRole = (role) => ["==", ["get", "role"], role];
  const marks = /** @type {const} */ ({ type: "symbol", source: "ride-marks" });
  /** @type {import("maplibre-gl").SymbolLayerSpecification["layout"]} */
  const layout = { "icon-image": ["get", "image"], "icon-padding": 0 };
  map.addLayer({ ...marks, id: RIDE_SIGHTS, filter: isRole("sight"), layout, minzoom: 11 }, under);
  map.addLayer({ ...marks, id: "ride-distances", filter: isRole("distance"), layout });
  map.addLayer({ ...marks, id: "ride-start", filter: isRole("start"), layout: { ...layout, "icon-size": 1.3 } });
}

/**
 * A mark at every round distance that leaves room between them at this zoom.
 * @param {MapLibreMap} map
 * @param {Ride} ride
 */
function distanceMarks(map, { track, colour }) {
  const unitM = longUnitM(units.value);
  const spacingM = distanceM(toPoint(map.unproject([0, 0])), toPoint(map.unproject([MARK_SPACING_PX, 0])));
  const step = roundStep(Math.max(1, spacingM / unitM));
  const count = Math.max(0, Math.floor(track.lengthM / unitM / step - 0.3));
  return Array.from({ length: count }, (_, index) => {
    const figure = (index + 1) * step;
    return feature(
      { type: "Point", coordinates: lonLat(track.at(figure * unitM)) },
      { role: "distance", image: `mark/${colour}/${figure}` },
    );
  });
}

/**
 * The map cannot see the start's pin, so this unseen symbol keeps names and marks from hiding under it.
 * @param {Ride} ride
 */
function roomForPin({ track }) {
  return feature({ type: "Point", coordinates: lonLat(track.points[0]) }, { role: "start", image: "blank" });
}

/** @param {Ride} ride */
function sightMarks({ tour }) {
  return tour.properties.highlights
    .filter(({ kind }) => isSight(kind))
    .map(({ kind, name, position }) =>
      feature({ type: "Point", coordinates: position }, { role: "sight", kind, name, image: `place/${kind}` }),
    );
}
