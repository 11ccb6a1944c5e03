/** The controls beside the logo. */

/** @import { Units } from "../lib/format.js" */

import { button, choices } from "../lib/controls.js";
import { el } from "../lib/dom.js";
import { watch } from "../lib/signal.js";
import { units } from "../model/state.js";
import { openMyTours } from "./saved-dialogs.js";

export function mastheadTools() {
  /** @type {(value: Units, name: string) => { value: Units, content: (string | Node)[] }} */
  const option = (value, name) => ({ value, content: [value, el("span", { class: "unseen" }, ` (${name})`)] });
  const options = [option("km", "kilometres"), option("mi", "miles")];
  const unitSwitch = choices("Units", "segments", options, (value) => (units.value = value));
  watch([units], () => unitSwitch.show(units.value));
  return [button("My tours", openMyTours, { icon: "bookmark", look: "quiet" }), unitSwitch.element];
}
