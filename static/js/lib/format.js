/** Figures as riders read them. */

/** @typedef {"km" | "mi"} Units */

const SYSTEMS = {
  km: { longM: 1000, short: "m", shortM: 1, speed: "km/h" },
  mi: { longM: 1609.344, short: "ft", shortM: 0.3048, speed: "mph" },
};

/** Keeps a figure and its unit on one line. */
const GLUE = "\u00a0";

/**
 * The metres in a kilometre or a mile.
 * @param {Units} units
 */
export const longUnitM = (units) => SYSTEMS[units].longM;

/**
 * The metres in a metre or a foot.
 * @param {Units} units
 */
export const shortUnitM = (units) => SYSTEMS[units].shortM;

/**
 * "25.0 km"
 * @param {number} metres
 * @param {Units} units
 */
export const distance = (metres, units) => `${(metres / longUnitM(units)).toFixed(1)}${GLUE}${units}`;

/**
 * "25 km"
 * @param {number} metres
 * @param {Units} units
 */
export const roundDistance = (metres, units) => distance(metres, units).replace(`.0${GLUE}`, GLUE);

/**
 * "80 m" or "1.2 km"
 * @param {number} metres
 * @param {Units} units
 */
export function shortDistance(metres, units) {
  const tens = Math.max(1, Math.round(metres / shortUnitM(units) / 10));
  return tens < 100 ? `${tens * 10}${GLUE}${SYSTEMS[units].short}` : distance(metres, units);
}

/**
 * "1,250 m"
 * @param {number} metres
 * @param {Units} units
 */
export const height = (metres, units) =>
  `${(Math.round(metres / shortUnitM(units)) || 0).toLocaleString("en")}${GLUE}${SYSTEMS[units].short}`;

/**
 * "18 km/h"
 * @param {number} kmh
 * @param {Units} units
 */
export const speed = (kmh, units) => `${Math.round((kmh * 1000) / longUnitM(units))}${GLUE}${SYSTEMS[units].speed}`;

/**
 * "1 h 40 min"
 * @param {number} minutes
 */
export function duration(minutes) {
  const [hours, rest] = [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60];
  return [hours && `${hours} h`, (rest || !hours) && `${rest} min`].filter(Boolean).join(" ").replaceAll(" ", GLUE);
}

/**
 * "42%"
 * @param {number} share
 */
export const percent = (share) => `${Math.round(share * 100)}%`;

/**
 * "3 May 2026"
 * @param {string} iso
 */
export function date(iso) {
  const day = new Date(`${iso.slice(0, "2026-05-03".length)}T12:00`);
  return day.toLocaleDateString("en-GB", { day: "numeric", month: "long", year: "numeric" });
}

/**
 * "Drinking water", from `drinking_water`.
 * @param {string} name
 */
export const words = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");

/**
 * "1 stop", "2 stops"
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * The smallest of 1, 2, 5, 10, 20, … that is at least `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
