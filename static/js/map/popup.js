/** The one bubble that can be open on the map. */

/** @import { Map as MapLibreMap, Popup } from "maplibre-gl" */
/** @import { Point } from "../api/types.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { MapLibre } from "./sources.js" */

import { el } from "../lib/dom.js";
import { wish } from "../model/state.js";
import { lonLat } from "./sources.js";

/** @type {Popup | undefined} */
let popup;

wish.watchers.add(closePopup);
addEventListener("keydown", ({ key }) => key === "Escape" && closePopup());

/**
 * @param {MapLibre} maplibre
 * @param {MapLibreMap} map
 * @param {Point} point
 * @param {string} title
 * @param {...Child} content
 */
export function openPopup(maplibre, map, point, title, ...content) {
  closePopup();
  popup = new maplibre.Popup({ closeButton: false, closeOnClick: false, offset: 18, maxWidth: "17rem" })
    .setLngLat(lonLat(point))
    .setDOMContent(el("div", { class: "stack" }, el("strong", {}, title), ...content))
    .addTo(map);
}

/** @returns {boolean} Whether one was open. */
export function closePopup() {
  const wasOpen = popup?.isOpen() ?? false;
  popup?.remove();
  return wasOpen;
}
