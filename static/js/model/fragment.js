/** A wish as the fragment of a URL, which no browser sends to a server: `start=47.141,9.5209&distance_km=25`. */

/** @import { Point, Stop } from "../api/types.js" */
/** @import { Wish } from "./wish.js" */

import { GOALS, PREFERENCES } from "./wish.js";

const NUMBERS = /** @type {const} */ ([
  "distance_km",
  "duration_min",
  "direction_deg",
  "max_return_km",
  "max_ascent_m",
  "max_gradient_pct",
  "battery_wh",
  "speed_kmh",
  "seed",
  "budget",
]);
const STOP_NUMBERS = /** @type {const} */ (["weight", "visit_min", "visit_spread_min", "price"]);
const STOP_TEXTS = /** @type {const} */ (["name", "opening_hours"]);

/**
 * @param {Wish} wish
 * @returns {string}
 */
export function toFragment(wish) {
  const isTrip = wish.mode === "trip";
  const members = [
    ["mode", isTrip ? wish.mode : undefined],
    ["start", pointText(wish.start)],
    ["end", wish.end && pointText(wish.end)],
    ["profile", wish.profile],
    ...NUMBERS.map((name) => [name, wish[name]]),
    ...PREFERENCES.map((name) => [name, wish.preferences[name]]),
    ...wish.via.map((point) => ["via", pointText(point)]),
    ...wish.avoid.map((corners) => ["avoid", corners.map(pointText).join(";")]),
    ...(isTrip ? Object.entries({ goal: wish.goal, day_min: wish.day_min, departure: wish.departure }) : []),
    ...(isTrip ? wish.stops.map((stop) => ["stop", JSON.stringify(stop)]) : []),
  ];
  const given = members.filter(([, value]) => value !== undefined).map((member) => member.map(String));
  return new URLSearchParams(given).toString().replace(/%2C|%3B|%3A/g, decodeURIComponent);
}

/**
 * Reads what it can, and names the members that it cannot.
 * @param {URLSearchParams} members
 * @param {Wish} defaults
 * @param {string[]} profiles
 */
export function fromFragment(members, defaults, profiles) {
  const wish = structuredClone(defaults);
  /** @type {string[]} */
  const unread = [];
  for (const [name, text] of members) {
    try {
      readMember(wish, name, text, profiles);
    } catch {
      unread.push(name);
    }
  }
  if (wish.duration_min !== undefined) delete wish.distance_km;
  return { wish, unread };
}

/**
 * @param {Wish} wish
 * @param {string} name
 * @param {string} text
 * @param {string[]} profiles
 */
function readMember(wish, name, text, profiles) {
  if (name === "mode") wish.mode = oneOf(text, /** @type {const} */ (["loop", "trip"]));
  else if (name === "start" || name === "end") wish[name] = point(text);
  else if (name === "profile") wish.profile = oneOf(text, profiles);
  else if (name === "via") wish.via.push(point(text));
  else if (name === "avoid") wish.avoid.push(checked(text.split(";").map(point), (corners) => corners.length >= 3));
  else if (name === "goal") wish.goal = oneOf(text, GOALS);
  else if (name === "day_min") wish.day_min = number(text);
  else if (name === "departure") wish.departure = checked(text, () => !Number.isNaN(Date.parse(text)));
  else if (name === "stop") wish.stops.push(stop(JSON.parse(text)));
  else if (PREFERENCES.some((known) => known === name)) wish.preferences[oneOf(name, PREFERENCES)] = number(text);
  else wish[oneOf(name, NUMBERS)] = number(text);
}

/** @param {Point} point */
const pointText = ({ lat, lon }) => `${lat},${lon}`;

/** @param {string} text */
const number = (text) => checked(Number(text.trim() || NaN), Number.isFinite);

/** @param {string} text */
function point(text) {
  const [lat, lon] = checked(text.split(","), (parts) => parts.length === 2).map(number);
  return checked({ lat, lon }, () => Math.abs(lat) <= 90 && Math.abs(lon) <= 180);
}

/**
 * @param {Record<string, unknown>} given
 * @returns {Stop}
 */
function stop(given) {
  /** @type {Stop} */
  const read = point(`${given.lat},${given.lon}`);
  for (const name of STOP_TEXTS) if (name in given) read[name] = String(given[name]);
  for (const name of STOP_NUMBERS) if (name in given) read[name] = number(String(given[name]));
  return read;
}

/**
 * @template {string} Name
 * @param {string} text
 * @param {readonly Name[]} names
 */
function oneOf(text, names) {
  return checked(/** @type {Name} */ (text), (name) => names.includes(name));
}

/**
 * @template T
 * @param {T} value
 * @param {(value: T) => boolean} isValid
 */
function checked(value, isValid) {
  if (!isValid(value)) throw new RangeError("unreadable");
  return value;
}
