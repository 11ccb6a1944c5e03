/** The buttons and the scale on the map. */

/** @import { Map as MapLibreMap } from "maplibre-gl" */
/** @import { MapInfo } from "../api/types.js" */
/** @import { MapLibre } from "./sources.js" */

import { iconButton } from "../lib/controls.js";
import { byId, el } from "../lib/dom.js";
import { watch } from "../lib/signal.js";
import { units } from "../model/state.js";
import { frameRides } from "./camera.js";

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {MapInfo} info
 */
export function addTools(maplibre, map, info) {
  const toggleSize = () => (enlarge.ariaPressed = String(byId("stage").classList.toggle("large")));
  const enlarge = iconButton("enlarge", "Large map", toggleSize, "enlarge");
  enlarge.ariaPressed = "false";
  // With an original event, the camera knows that the rider chose this view.
  const byRider = () => ({ originalEvent: new Event("click") });
  const tools = [
    enlarge,
    iconButton("plus", "Zoom in", () => map.zoomIn({}, byRider()), "zoom"),
    iconButton("minus", "Zoom out", () => map.zoomOut({}, byRider()), "zoom"),
    iconButton("frame", "Show the whole tour", () => frameRides(map, info)),
  ];
  map.getContainer().append(el("div", { class: "map-tools" }, tools));

  const scale = new maplibre.ScaleControl({ maxWidth: 90 });
  map.addControl(scale, "bottom-left");
  watch([units], () => scale.setUnit(units.value === "km" ? "metric" : "imperial"));
}
