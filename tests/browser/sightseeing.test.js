import assert from "node:assert/strict";
import { test } from "node:test";

import { openPage, SHORT_RIDE, startBrowser, startServer } from "./harness.js";
import * as rider from "./rider.js";

const url = await startServer();
const browser = await startBrowser();

/** @param {object[]} stops */
const tripTo = (stops, more = "") =>
  `${url}${SHORT_RIDE}&mode=trip${more}&${new URLSearchParams(stops.map((stop) => ["stop", JSON.stringify(stop)]))}`;

test("stops from a tap and from search make a trip of two days", async (t) => {
  const page = await openPage(t, browser);
  await rider.visit(page, url + SHORT_RIDE);
  await page.getByRole("radio", { name: "Sightseeing" }).check();
  await rider.planned(page, () => rider.tapBesideStart(page, -50, 0));
  await rider.planned(page, () => rider.search(page, /^Add a stop/, "balzers", /^Balzers/));
  await rider.planned(page, () => rider.search(page, /^Add a stop/, "ruggell", /^Ruggell/));

  // Balzers and Ruggell lie at opposite ends of the country, and no three hours hold both.
  const askForDays = async () => {
    await page.getByLabel("Length of a day").selectOption("180");
    await page.getByRole("radio", { name: "Fewest days" }).check();
  };
  const { reply, tours: days } = await rider.planned(page, askForDays, ({ goal }) => goal === "fewest_days");
  assert.deepEqual([days.length, reply.skipped], [2, []]);
  assert.equal(await rider.cards(page).count(), 2);

  await page.getByRole("radio", { name: /Day 2/ }).check();
  const timetable = await page.locator("section", { hasText: /^Timetable/ }).innerText();
  for (const { name, index } of days[1].properties.stops) assert.ok(timetable.includes(name ?? `Stop ${index + 1}`));
  await rider.assertDownloads(page, days[1]);
  await rider.assertAccessible(page);

  await rider.planned(page, () => page.reload());
  assert.equal(await page.getByRole("list", { name: "Stops" }).getByRole("listitem").count(), 3);
  const fewer = await rider.planned(page, () => rider.press(page, "Remove Ruggell"));
  assert.equal(fewer.tours.length, 1);
});

test("a tap on one of the map's sights makes it a stop, with its name", async (t) => {
  const { places } = await (await fetch(`${url}v1/places?q=gutenberg`)).json();
  const castle = places.find(({ kind }) => kind === "castle");
  const page = await openPage(t, browser);
  await page.goto(`${url}#mode=trip&start=${castle.lat},${castle.lon}`);
  await rider.mapAtRest(page);
  // The map opens on the start, so the castle is in its middle, where Enter taps.
  const { request } = await rider.planned(page, () => page.locator("#map canvas").press("Enter"));
  assert.equal(request.stops[0].name, castle.name);
});

test("opening hours give times of day, skip a shut stop, and are refused when unreadable", async (t) => {
  const page = await openPage(t, browser, { expectedErrors: /status of 400/ });
  const stops = [
    { name: "Bridge", lat: 47.1332, lon: 9.5107, visit_min: 20, opening_hours: "10:00-18:00" },
    { name: "Shop", lat: 47.166, lon: 9.51, visit_min: 20, opening_hours: "Mo-Fr 09:00-18:00" },
  ];
  await rider.visit(page, tripTo(stops, "&departure=2026-05-17T09:00"));
  assert.match(await page.locator("section", { hasText: /^Timetable for 17 May/ }).innerText(), /At 09:00.*Bridge/s);
  assert.match(await page.locator(".callout", { hasText: "Left out" }).innerText(), /Shop: /);

  const shop = page.getByRole("list", { name: "Stops" }).getByRole("listitem").nth(1);
  await shop.getByText("Shop").click();
  await shop.getByLabel("Opening hours").fill("whenever");
  await shop.getByLabel("Opening hours").press("Enter");
  await page.getByRole("alert").getByText("The opening hours of Shop cannot be read").waitFor();
});
