// Fleets on the page against the plans of `tobs fleet`, and agents against the plans that they are read from.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, tobs } from "./harness.js";

test("an agent drives from cell to cell under the classic rule, and pointing names it", async (t) => {
  tobs("plot aisles.map --obstacles aisles-plan.txt --rule classic --from 5,6 --to 6,0 -o agents.html");
  const viewer = await open(t, "agents.html");
  await viewer.seek(4.5);
  const isCovered = [];
  for (const x of [2, 3.3, 3.7, 5]) isCovered.push(await viewer.shows("timed", x, 1.8));
  assert.deepEqual(isCovered, [false, true, true, false]);
  await viewer.hover(3.5, 2);
  assert.deepEqual(await viewer.texts("#tip strong, #tip .figures, #tip .now"), [
    "agent 0",
    "(8, 2) to (0, 4): leaves at 0, arrives at 10, distance 10, waited 0",
    "moving at (3.5, 2)",
  ]);
});
