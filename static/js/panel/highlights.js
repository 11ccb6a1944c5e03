/** The sights, cafés and fountains along a ride. */

/** @import { Highlight } from "../api/types.js" */
/** @import { Ride } from "../model/ride.js" */

import { button } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { words } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isSight, lookOfPlace } from "../model/places.js";
import { waypoint } from "./waypoint.js";

/** A ride through a city passes dozens of cafés. */
const SHOWN_AT_FIRST = 5;

/** @param {Ride} ride */
export function highlights(ride) {
  const all = ride.tour.properties.highlights;
  if (all.length === 0) return undefined;
  const best = all.length > SHOWN_AT_FIRST ? bestOfEachPart(all, ride.track.lengthM) : all;
  const list = el("ol", { class: "items" });
  const toggle = button("", () => show(toggle.ariaExpanded === "false"), { look: "quiet" });
  const show = (/** @type {boolean} */ isAll) => {
    fill(
      list,
      all.filter((highlight) => isAll || best.includes(highlight)).map((highlight) => row(ride, highlight)),
    );
    fill(toggle, isAll ? "Show fewer" : `Show all ${all.length}`).ariaExpanded = String(isAll);
  };
  show(false);
  const heading = el("div", { class: "row spread" }, el("h3", {}, "Highlights"), all.length > best.length && toggle);
  return el("section", { class: "stack", "--gap": "0.1rem" }, heading, list);
}

/**
 * The most interesting highlight in each of a few equal parts of the ride.
 * @param {Highlight[]} all
 * @param {number} lengthM
 */
function bestOfEachPart(all, lengthM) {
  const interest = (/** @type {Highlight} */ { kind, name }) => 2 * Number(isSight(kind)) + Number(name !== null);
  const part = (/** @type {Highlight} */ { distance_m }) => Math.floor((SHOWN_AT_FIRST * distance_m) / (lengthM + 1));
  // Within a part, a later entry replaces an earlier one.
  const rising = all.toSorted((a, b) => interest(a) - interest(b));
  return [...new Map(rising.map((highlight) => [part(highlight), highlight])).values()];
}

/**
 * @param {Ride} ride
 * @param {Highlight} highlight
 */
function row(ride, { kind, name, distance_m }) {
  const symbol = icon(lookOfPlace(kind).icon);
  return waypoint(ride, { alongM: distance_m, symbol, text: name ?? words(kind), small: name !== null && words(kind) });
}
