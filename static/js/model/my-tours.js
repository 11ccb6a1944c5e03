/** The tours that were saved from this browser. The server lists none, so their ids and tokens are kept here. */

/** @import { Tour } from "../api/types.js" */

import { ApiError, deleteSavedTour, saveTour } from "../api/client.js";
import { recall, remember } from "../lib/storage.js";

/**
 * @typedef {object} MyTour
 * @property {string} id
 * @property {string} token
 * @property {string} name
 * @property {number} distanceM
 * @property {string} savedAt
 * @property {string | null} expiresAt
 */

const KEY = "my-tours";

/** @returns {MyTour[]} Newest first. */
export function myTours() {
  const stored = recall(KEY);
  return Array.isArray(stored) ? stored.filter((entry) => typeof entry?.id === "string") : [];
}

/**
 * @param {string} name
 * @param {Tour} tour
 * @returns {Promise<MyTour>}
 */
export async function addToMyTours(name, tour) {
  const { id, delete_token: token, expires_at: expiresAt } = await saveTour(name, tour);
  const savedAt = new Date().toISOString();
  const entry = { id, token, name, distanceM: tour.properties.distance_m, savedAt, expiresAt };
  remember(KEY, [entry, ...myTours()]);
  return entry;
}

/** @param {MyTour} entry */
export async function deleteMyTour({ id, token }) {
  await deleteSavedTour(id, token).catch((error) => {
    const isGoneAlready = error instanceof ApiError && error.problem.code === "not_found";
    if (!isGoneAlready) throw error;
  });
  const others = myTours().filter((entry) => entry.id !== id);
  remember(KEY, others);
}
