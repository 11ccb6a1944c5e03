/** Shows where the loaded map ends. */

/** @import { Map as MapLibreMap } from "maplibre-gl" */
/** @import { MapInfo } from "../api/types.js" */

import { feature, featureSource } from "./sources.js";

const WORLD = { west: -180, south: -85, east: 180, north: 85 };

/**
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 * @param {string | undefined} under
 */
export function addEdge(map, { bounds }, under) {
  featureSource(map, "edge")([feature({ type: "Polygon", coordinates: [ring(WORLD), ring(bounds).reverse()] })]);
  const veil = { "fill-color": "#e6e8e2", "fill-opacity": 0.72 };
  map.addLayer({ id: "edge-veil", type: "fill", source: "edge", paint: veil }, under);
  const line = { "line-color": "#6b766f", "line-width": 1.5, "line-dasharray": [4, 3] };
  map.addLayer({ id: "edge-line", type: "line", source: "edge", paint: line }, under);
}

/** @param {MapInfo["bounds"]} bounds */
function ring({ west, south, east, north }) {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}
