/** The bar that takes the picked ride away: as a file, or as a link. */

/** @import { Ride } from "../model/ride.js" */

import { exportTour } from "../api/client.js";
import { button } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { watch } from "../lib/signal.js";
import { explain } from "../model/explain.js";
import { nameOfRide } from "../model/ride.js";
import { isPlanning, notice, outcome, pickedRide, savedId, units } from "../model/state.js";
import { openSave, openShare } from "./saved-dialogs.js";

/** Long enough for any browser to have begun saving the file. */
const FILE_LIFETIME_MS = 60_000;

/** @param {HTMLElement} container */
export function showActions(container) {
  /** @type {(action: (ride: Ride) => unknown) => () => unknown} */
  const withRide = (action) => () => {
    const ride = pickedRide();
    return ride && action(ride);
  };
  const gpx = button(
    "GPX",
    withRide((ride) => download(ride, "gpx")),
    { icon: "download", look: "primary" },
  );
  const fit = button(
    "FIT",
    withRide((ride) => download(ride, "fit")),
    { icon: "download" },
  );
  Object.assign(gpx, { ariaLabel: "Download GPX", title: "For most apps and bike computers" });
  Object.assign(fit, { ariaLabel: "Download FIT", title: "For Garmin and Wahoo, with turn prompts" });
  const save = button("Save and share", withRide(openSave), { icon: "share" });
  const share = button(
    "Share",
    withRide((ride) => openShare(savedId.value ?? "", ride.name ?? "")),
    { icon: "share" },
  );
  fill(container, gpx, fit, save, share);

  watch([outcome, isPlanning, savedId], () => {
    for (const action of [gpx, fit, save, share]) action.disabled = isPlanning.value || !pickedRide();
    share.hidden = savedId.value === undefined;
    save.hidden = !share.hidden;
  });
}

/**
 * Sends the very tour that is shown, so that nothing is planned again.
 * @param {Ride} ride
 * @param {"gpx" | "fit"} format
 */
async function download(ride, format) {
  const name = nameOfRide(ride, units.value);
  try {
    const href = URL.createObjectURL(await exportTour(name, ride.tour, format));
    el("a", { href, download: `${fileName(name)}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), FILE_LIFETIME_MS);
  } catch (error) {
    notice.value = explain(error, () => download(ride, format));
  }
}

/**
 * Bike computers are safest with plain ASCII.
 * @param {string} name
 */
function fileName(name) {
  const plain = name
    .toLowerCase()
    .replaceAll("ß", "ss")
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "");
  return plain.match(/[a-z\d]+/g)?.join("-") ?? "tour";
}
