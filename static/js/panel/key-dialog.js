/** Asks for the API key of a server that wants one. */

import { field, form, openDialog } from "../lib/controls.js";
import { el } from "../lib/dom.js";

/** @type {Promise<string | undefined> | undefined} */
let asking;

/**
 * Requests that fail together share one dialog.
 * @param {boolean} wasRefused
 */
export function askForKey(wasRefused) {
  asking ??= new Promise((resolve) => {
    // A header can hold nothing but ASCII.
    const key = el("input", {
      class: "input",
      type: "password",
      required: true,
      pattern: "[ -~]+",
      autocomplete: "off",
    });
    const reason = wasRefused
      ? el("p", { class: "note failed", role: "alert" }, "That key was not accepted. Please check it.")
      : el("p", {}, "This server plans tours only with a key. You get one from whoever runs it.");
    const submit = el("button", { class: "button primary" }, "Continue");
    const dialog = openDialog(
      "Access key",
      form(() => dialog.close(key.value.trim()), reason, field("Key", key), submit),
    );
    key.focus();
    dialog.addEventListener("close", () => {
      asking = undefined;
      resolve(dialog.returnValue || undefined);
    });
  });
  return asking;
}
