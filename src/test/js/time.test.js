import assert from "node:assert/strict";
import { test } from "node:test";
import { parseTime, time } from "../../main/resources/web/time.js";

test("the time that is shown reads back as itself", () => {
  for (const millis of [0, 1772353800000, 1772353800001, 1772353800250, 1772353859999])
    assert.equal(parseTime(time(millis)), millis);
});

test("a time is in UTC unless it says otherwise, and its date in the locale's order", () => {
  for (const [typed, locale] of [
    ["2026-03-01 08:30", "en-US"],
    ["2026/3/1 8:30 am", "en-GB"],
    [" 2026-03-01T09:30:00+01:00 ", "en-US"],
    ["03/01/2026 08:30", "en-US"],
    ["01/03/2026, 08:30:00", "en-GB"],
    ["1.3.2026 08:30", "en-US"],
  ])
    assert.equal(parseTime(typed, locale), Date.UTC(2026, 2, 1, 8, 30), typed);
  assert.equal(parseTime("2026-03-01 12:05 AM"), Date.UTC(2026, 2, 1, 0, 5));
});

test("what is half typed or impossible is no time", () => {
  for (const typed of ["", "2026", "03/01/26", "2026-02-30", "2026-03-01 08:3", "2026-03-01 24:00"])
    assert.equal(parseTime(typed, "en-US"), NaN, typed);
});
