/** Answers the wish whenever it changes. A new question cancels the last, which stops the server's work on it too. */

/** @import { Outcome } from "./state.js" */

import { getSavedTour, planItinerary, planTours } from "../api/client.js";
import { pause } from "../lib/pause.js";
import { watch } from "../lib/signal.js";
import { explain } from "./explain.js";
import { alternativesOf, daysOf, savedOf } from "./ride.js";
import { cursorM, isPlanning, notice, outcome, savedId, wish } from "./state.js";
import { itineraryRequest, tourRequest } from "./wish.js";

/** Changes that follow one another this quickly make one request. */
const SETTLE_MS = 120;

let running = new AbortController();

export function keepPlanning() {
  let asked = "";
  watch([wish, savedId], () => {
    const request = wish.value.mode === "trip" ? itineraryRequest(wish.value) : tourRequest(wish.value);
    const question = JSON.stringify(savedId.value ?? request);
    if (question === asked) return;
    if (asked) notice.value = undefined;
    asked = question;
    plan();
  });
}

async function plan() {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  if (outcome.value?.kind !== kindAsked()) outcome.value = undefined;
  isPlanning.value = true;
  let next;
  try {
    next = await answer(signal);
  } catch (error) {
    if (!signal.aborted) notice.value = explain(error, plan);
  }
  if (signal.aborted) return;
  cursorM.value = undefined;
  outcome.value = next;
  isPlanning.value = false;
}

/** @returns {Outcome["kind"]} */
function kindAsked() {
  if (savedId.value) return "saved";
  return wish.value.mode === "trip" ? "days" : "alternatives";
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome | undefined>}
 */
async function answer(signal) {
  const asked = wish.value;
  if (kindAsked() === "days" && asked.stops.length === 0) return undefined;
  await pause(SETTLE_MS, signal);
  if (savedId.value) return savedOf(await getSavedTour(savedId.value, signal));
  if (asked.mode === "trip") return daysOf(await planItinerary(itineraryRequest(asked), signal), asked);
  return alternativesOf(await planTours(tourRequest(asked), signal));
}
