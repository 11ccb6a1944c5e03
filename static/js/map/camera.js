/** Moves the map to what the rider needs to see, and otherwise leaves it where they put it. */

/** @import { Map as MapLibreMap } from "maplibre-gl" */
/** @import { Point } from "../api/types.js" */

import { watch } from "../lib/signal.js";
import { isPlanning, outcome, picked, pickedRide, savedId, spotlight, wish } from "../model/state.js";
import { lonLat } from "./sources.js";

const CLOSE_ZOOM = 15;
/** A map with less room than this shows one alternative at a time. */
const ROOMY_PX = 480;

/** @param {MapLibreMap} map */
export function followRides(map) {
  let framed = "";
  let hasMoved = false;
  watch([outcome], () => {
    if (!outcome.value?.rides.length) return;
    // Whoever places via points, areas or stops has zoomed in for that, and wants to stay there.
    const { via, avoid, stops, ...rest } = wish.value;
    const subject = JSON.stringify(savedId.value ?? rest);
    const isEditing = subject === framed && hasMoved && [...via, ...stops].slice(-1).every((at) => isInView(map, at));
    if (!isEditing) {
      frameRides(map, framed !== "");
      hasMoved = false;
    }
    framed = subject;
  });
  watch([picked], () => {
    if (isPlanning.value || !pickedRide()) return;
    frameRides(map);
    hasMoved = false;
  });
  map.on("movestart", (event) => (hasMoved ||= Boolean(event.originalEvent)));
  map.on("resize", () => hasMoved || frameRides(map, false));

  let { start } = wish.value;
  watch([wish], () => {
    const isElsewhere = start !== wish.value.start && !isInView(map, wish.value.start);
    start = wish.value.start;
    if (isElsewhere) map.easeTo({ center: lonLat(start) });
  });
  watch([spotlight], () => {
    if (!spotlight.value) return;
    hasMoved = true;
    map.easeTo({ center: lonLat(spotlight.value), zoom: Math.max(map.getZoom(), CLOSE_ZOOM) });
  });
}

/**
 * Brings the rides into view, or the start if there is none.
 * @param {MapLibreMap} map
 */
export function frameRides(map, animate = true) {
  const { clientWidth, clientHeight } = map.getContainer();
  const roomPx = Math.min(clientWidth, clientHeight);
  const rides = outcome.value?.rides.filter((ride) => roomPx >= ROOMY_PX || ride === pickedRide()) ?? [];
  /** @type {Point[]} */
  const points = rides.flatMap(({ track }) => track.points);
  if (points.length === 0) return void map.easeTo({ center: lonLat(wish.value.start), animate });
  points.push(...(outcome.value?.skipped ?? []).flatMap(({ index }) => outcome.value?.stops?.[index] ?? []));
  /** @type {(pick: (a: number, b: number) => number) => [number, number]} */
  const corner = (pick) => points.map(lonLat).reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  const margin = roomPx * 0.085;
  const padding = { top: margin + 8, bottom: margin, left: margin, right: margin + 30 };
  map.fitBounds([corner(Math.min), corner(Math.max)], { padding, maxZoom: CLOSE_ZOOM, duration: 600, animate });
}

/**
 * @param {MapLibreMap} map
 * @param {Point} point
 */
const isInView = (map, point) => map.getBounds().contains(lonLat(point));
