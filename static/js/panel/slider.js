/** A slider whose value counts once it has come to rest, so that a held arrow key makes one request. */

import { el } from "../lib/dom.js";

const REST_MS = 250;

/**
 * @param {string} label
 * @param {object} behaviour
 * @param {(index: number) => void} behaviour.preview Called at every step.
 * @param {(index: number) => void} behaviour.commit
 * @param {boolean} [behaviour.fromMiddle] Fills the track from its middle instead of its left end.
 */
export function slider(label, { preview, commit, fromMiddle }) {
  let resting = 0;
  const moved = () => {
    clearTimeout(resting);
    preview(element.valueAsNumber);
  };
  const released = () => {
    const index = element.valueAsNumber;
    resting = setTimeout(() => commit(index), REST_MS);
  };
  const attributes = { type: "range", class: "slider", "aria-label": label, oninput: moved, onchange: released };
  const element = el("input", attributes);
  return {
    element,
    /** @type {(index: number, count: number, text: string) => void} */
    show(index, count, text) {
      Object.assign(element, { max: count - 1, value: index, ariaValueText: text });
      const [here, origin] = [(100 * index) / (count - 1), fromMiddle ? 50 : 0];
      element.style.setProperty("--from", `${Math.min(here, origin)}%`);
      element.style.setProperty("--to", `${Math.max(here, origin)}%`);
    },
    /** @param {number} steps */
    step(steps) {
      element.valueAsNumber += steps;
      moved();
      released();
    },
  };
}
