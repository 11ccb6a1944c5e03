/** Distances on the globe, and along the line of a tour. */

/** @import { Point } from "../api/types.js" */

const METRES_PER_DEGREE = 111_195;

/**
 * Metres east and north of `origin`, on a plane that is exact enough for the span of a ride.
 * @param {Point} origin
 * @param {Point} point
 * @returns {[number, number]}
 */
export function offsetM(origin, point) {
  const shrink = Math.cos((((origin.lat + point.lat) / 2) * Math.PI) / 180);
  return [(point.lon - origin.lon) * shrink * METRES_PER_DEGREE, (point.lat - origin.lat) * METRES_PER_DEGREE];
}

/**
 * @param {Point} from
 * @param {Point} to
 */
export function distanceM(from, to) {
  return Math.hypot(...offsetM(from, to));
}

/** @typedef {Point & { alongM: number, heightM: number | undefined }} TrackPoint */

/** A GeoJSON line, with every point's distance from the start. */
export class Track {
  /**
   * @param {number[][]} coordinates
   * @param {number} lengthM The server's figure, to which distances are scaled so that they agree with its cues.
   */
  constructor(coordinates, lengthM) {
    /** @type {TrackPoint[]} */
    this.points = coordinates.map(([lon, lat, heightM]) => ({ lon, lat, heightM, alongM: 0 }));
    this.lengthM = lengthM;
    let alongM = 0;
    this.points.forEach((point, index) => {
      alongM += distanceM(this.points[index - 1] ?? point, point);
      point.alongM = alongM;
    });
    for (const point of this.points) point.alongM *= lengthM / (alongM || 1);
  }

  /**
   * @param {number} alongM
   * @returns {TrackPoint}
   */
  at(alongM) {
    let [low, high] = [0, this.points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.points[middle].alongM <= alongM) low = middle;
      else high = middle;
    }
    const [from, to] = [this.points[low], this.points[high]];
    const share = Math.max(0, Math.min(1, (alongM - from.alongM) / (to.alongM - from.alongM || 1)));
    const mix = (/** @type {number} */ a, /** @type {number} */ b) => a + (b - a) * share;
    return {
      lat: mix(from.lat, to.lat),
      lon: mix(from.lon, to.lon),
      alongM: mix(from.alongM, to.alongM),
      heightM: from.heightM === undefined || to.heightM === undefined ? undefined : mix(from.heightM, to.heightM),
    };
  }

  /**
   * How far along the line its nearest point to `target` lies.
   * @param {Point} target
   */
  locate(target) {
    let nearest = { awayM: Infinity, alongM: 0 };
    for (let index = 1; index < this.points.length; index++) {
      const [from, to] = [this.points[index - 1], this.points[index]];
      const [[dx, dy], [x, y]] = [offsetM(from, to), offsetM(from, target)];
      const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      const awayM = Math.hypot(x - share * dx, y - share * dy);
      if (awayM < nearest.awayM) nearest = { awayM, alongM: from.alongM + share * (to.alongM - from.alongM) };
    }
    return nearest.alongM;
  }
}
