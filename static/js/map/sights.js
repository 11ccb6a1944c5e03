/** The sights, cafés and fountains of the loaded map. */

/** @import { Map as MapLibreMap, SymbolLayerSpecification } from "maplibre-gl" */

import { watch } from "../lib/signal.js";
import { wish } from "../model/state.js";
import { font, HALO, SOURCE } from "./base-style.js";
import { RIDE_DISTANCES } from "./rides.js";

export const SIGHT_LAYERS = ["sights", "refreshments"];

/**
 * @param {MapLibreMap} map
 * @param {boolean} withNames False under another style, whose fonts we do not know.
 * @param {string | undefined} under
 */
export function addSights(map, withNames, under) {
  /** @type {(id: string, group: string, minzoom: number, nameZoom: number) => SymbolLayerSpecification} */
  const layer = (id, group, minzoom, nameZoom) => ({
    id,
    type: "symbol",
    source: SOURCE,
    "source-layer": "places",
    filter: ["==", ["get", "group"], group],
    minzoom,
    layout: {
      "icon-image": ["concat", "place/", ["get", "kind"]],
      "icon-size": 0.92,
      "icon-padding": 4,
      ...(withNames && {
        "text-field": ["step", ["zoom"], "", nameZoom, ["coalesce", ["get", "name"], ""]],
        "text-font": font("Medium"),
        "text-size": 13,
        "text-anchor": "top",
        "text-offset": [0, 1],
        "text-max-width": 9,
        "text-optional": true,
      }),
    },
    paint: { "text-color": "#5b3f1d", ...HALO },
  });
  map.addLayer(layer("refreshments", "refreshment", 15, 16), under);
  map.addLayer(layer("sights", "sight", 0, 13), under);
  // Sights are what a trip is made of, so there they come before names. They would clutter a loop.
  let mode = "";
  watch([wish], () => {
    if (mode === wish.value.mode) return;
    mode = wish.value.mode;
    map.setLayerZoomRange("sights", mode === "trip" ? 10 : 13.5, 24);
    map.moveLayer("sights", mode === "trip" ? RIDE_DISTANCES : under);
  });
}
