/** A row about one place of the ride, which points at that place on the map and in the elevation profile. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Ride } from "../model/ride.js" */

import { el } from "../lib/dom.js";
import { distance } from "../lib/format.js";
import { cursorM, spotlight, units } from "../model/state.js";

/**
 * @param {Ride} ride
 * @param {object} row
 * @param {number} row.alongM
 * @param {Child} row.symbol
 * @param {string} row.text
 * @param {string | false} [row.small]
 * @param {string} [row.aside] Its distance from the start, unless given.
 */
export function waypoint(ride, { alongM, symbol, text, small, aside = distance(alongM, units.value) }) {
  const point = () => (cursorM.value = alongM);
  const onclick = () => {
    point();
    spotlight.value = ride.track.at(alongM);
  };
  const content = [
    symbol,
    el("span", { class: "grow" }, text, small && el("small", {}, small)),
    el("span", { class: "figure" }, aside),
  ];
  const attributes = { type: "button", class: "row waypoint", onclick, onpointerenter: point, onfocus: point };
  return el("li", {}, el("button", attributes, content));
}
