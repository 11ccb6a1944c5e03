/** The dialogs for saving a tour, sharing its link, and the list of one's own. */

/** @import { MyTour } from "../model/my-tours.js" */
/** @import { Ride } from "../model/ride.js" */

import { button, field, form, iconButton, openDialog } from "../lib/controls.js";
import { el, fill } from "../lib/dom.js";
import { date, distance } from "../lib/format.js";
import { savedTourUrl } from "../model/address.js";
import { explain } from "../model/explain.js";
import { addToMyTours, deleteMyTour, myTours } from "../model/my-tours.js";
import { nameOfRide } from "../model/ride.js";
import { savedId, units } from "../model/state.js";

/** @param {Ride} ride */
export function openSave(ride) {
  const value = nameOfRide(ride, units.value);
  const name = el("input", { class: "input", value, required: true, pattern: ".*\\S.*", maxlength: 200 });
  const submit = el("button", { class: "button primary" }, "Save");
  const failure = failureNote();
  const save = async () => {
    submit.disabled = true;
    await failure.attempt(async () => {
      const saved = await addToMyTours(name.value.trim(), ride.tour);
      dialog.close();
      openShare(saved.id, saved.name, saved.expiresAt);
    });
    submit.disabled = false;
  };
  const privacy = el("p", { class: "note" }, "Anyone who has the link can see the tour, and where it starts.");
  const dialog = openDialog("Save and share", form(save, field("Name", name), privacy, failure.element, submit));
  name.focus();
  name.select();
}

/**
 * @param {string} id
 * @param {string} name
 * @param {string | null} [expiresAt]
 */
export function openShare(id, name, expiresAt) {
  const url = savedTourUrl(id);
  /** @type {HTMLInputElement} */
  const link = el("input", { class: "input", value: url, readonly: true, onfocus: () => link.select() });
  const status = el("p", { class: "note", role: "status" }, expiresAt && `The link works until ${date(expiresAt)}.`);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(url);
      fill(status, "The link is copied.");
    } catch {
      link.focus();
      fill(status, "Please copy the selected link yourself.");
    }
  };
  // Closing the system's share sheet counts as a failure, but is none.
  const send = () => navigator.share({ title: name, url }).catch(() => undefined);
  const buttons = [button("Copy link", copy, { look: "primary" }), "share" in navigator && button("Send…", send)];
  openDialog("Share your tour", field(`Link to “${name}”`, link), el("div", { class: "row" }, buttons), status);
}

export function openMyTours() {
  const list = el("ul", { class: "items" });
  const note = el("p", { class: "note", tabindex: -1 });
  const failure = failureNote();
  const refresh = () => {
    const rows = myTours().map((tour) =>
      myTourRow(
        tour,
        () => dialog.close(),
        () => remove(tour),
      ),
    );
    fill(list, rows);
    fill(
      note,
      rows.length > 0 ? "This list is kept in this browser only." : "Tours that you save will be listed here.",
    );
  };
  const remove = (/** @type {MyTour} */ tour) =>
    failure.attempt(async () => {
      await deleteMyTour(tour);
      if (savedId.value === tour.id) savedId.value = undefined;
      refresh();
      note.focus();
    });
  refresh();
  const dialog = openDialog("My tours", list, note, failure.element);
}

/**
 * @param {MyTour} tour
 * @param {() => void} onOpen
 * @param {() => void} remove
 */
function myTourRow({ id, name, distanceM, savedAt }, onOpen, remove) {
  const row = el("li", { class: "row my-tour" });
  const link = el("a", { href: savedTourUrl(id), onclick: onOpen }, name);
  const facts = el("p", { class: "note" }, `${distance(distanceM, units.value)} · ${date(savedAt)}`);
  const keep = button("Keep", () => {
    fill(row, entry);
    bin.focus();
  });
  const bin = iconButton("bin", `Delete ${name}`, ask, "quiet");
  const entry = [el("div", { class: "grow" }, link, facts), bin];
  function ask() {
    const question = el("p", { class: "grow" }, `Delete “${name}”? Its link will stop working.`);
    fill(row, question, keep, button("Delete", remove, { look: "danger" }));
    keep.focus();
  }
  return fill(row, entry);
}

/** A place for a failure inside a dialog, which hides the messages on the map. */
function failureNote() {
  const element = el("p", { class: "note failed", role: "alert" });
  /** @param {() => Promise<void>} action */
  const attempt = (action) => {
    fill(element);
    return action().catch((error) => {
      const { headline, advice } = explain(error);
      fill(element, `${headline}. ${advice}`);
    });
  };
  return { element, attempt };
}
