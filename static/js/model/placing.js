/** Puts points into the wish, whether they come from a tap, a drag, a search or the rider's location. */

/** @import { MapInfo, Point, Stop } from "../api/types.js" */
/** @import { Tool } from "./state.js" */

import { change, draft, notice, tool, wish } from "./state.js";
import { rounded } from "./wish.js";

const USUAL_VISIT_MIN = 30;

/** @returns {Tool} */
export const activeTool = () => tool.value ?? (wish.value.mode === "trip" ? "stop" : "start");

/** @param {Tool | undefined} next */
export function takeTool(next) {
  draft.value = [];
  tool.value = next;
}

/**
 * Whether a point is on the map. If not, the rider is told.
 * @param {MapInfo} info
 * @param {Point} point
 */
export function admit({ bounds }, { lat, lon }, headline = "That spot is off the map") {
  const isInside = lat >= bounds.south && lat <= bounds.north && lon >= bounds.west && lon <= bounds.east;
  const advice = "Choose a place inside the dashed edge, or search for a town or street.";
  if (!isInside) notice.value = { headline, advice };
  return isInside;
}

/**
 * @param {MapInfo} info
 * @param {Tool} purpose
 * @param {Point & Pick<Stop, "name" | "opening_hours">} spot
 */
export function place(info, purpose, spot) {
  const point = rounded(spot);
  const { via, stops } = wish.value;
  if (purpose === "avoid") {
    draft.value = [...draft.value, point];
    return;
  }
  if (!admit(info, point)) return;
  takeTool(undefined);
  if (purpose === "via") {
    if (hasRoom(via, info.limits.max_via_points, "via points")) change({ via: [...via, point] });
  } else if (purpose === "stop") {
    const isListed = stops.some(({ lat, lon }) => lat === point.lat && lon === point.lon);
    const known = { name: spot.name || undefined, opening_hours: spot.opening_hours || undefined };
    const stop = { ...point, ...known, visit_min: USUAL_VISIT_MIN };
    if (!isListed && hasRoom(stops, info.limits.max_stops, "stops")) change({ stops: [...stops, stop] });
  } else {
    change({ [purpose]: point });
  }
}

/** Makes the corners drawn so far an area to avoid. */
export function closeDraft() {
  const corners = draft.value;
  if (corners.length < 3) return;
  takeTool(undefined);
  change({ avoid: [...wish.value.avoid, corners] });
}

/**
 * @param {"via" | "avoid" | "stops"} list
 * @param {number} index
 */
export function removeFrom(list, index) {
  change({ [list]: wish.value[list].toSpliced(index, 1) });
}

/**
 * @param {number} index
 * @param {Partial<Stop>} changes
 */
export function changeStop(index, changes) {
  const { stops } = wish.value;
  change({ stops: stops.with(index, { ...stops[index], ...changes }) });
}

/**
 * @param {unknown[]} list
 * @param {number} most
 * @param {string} things
 */
function hasRoom(list, most, things) {
  if (list.length < most) return true;
  notice.value = { headline: `There is room for ${most} ${things}`, advice: "Remove one before you add another." };
  return false;
}
