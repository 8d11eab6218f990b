// Fleets on the page against the plans of `tobs fleet`, and agents against the plans that they are read from.

/** @import { Answer } from "./harness.js" */
import assert from "node:assert/strict";
import { test } from "node:test";
import { numbers, open, save, saveLines, tobs } from "./harness.js";

/** @param {string} line @returns {(Answer & { id: string })[]} */
const plan = (line) => JSON.parse(tobs(`fleet ${line} --format json`)).robots;

/** Where a robot is at a time, by a scan of its path. @param {Answer} robot @param {number} time */
function place({ path }, time) {
  const from = path.findLast(({ t }) => t <= time) ?? path[0] ?? assert.fail();
  const to = path.find(({ t }) => t > time) ?? from;
  const share = to.t > from.t ? (time - from.t) / (to.t - from.t) : 0;
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

test("each robot is where the plan has it, and pointing at it gives its figures", async (t) => {
  const robots = plan("warehouse.json fleet.csv --plot fleet.html");
  const viewer = await open(t, "fleet.html");
  assert.deepEqual(
    await viewer.texts("#rows .name"),
    robots.map(({ id }) => id),
  );
  for (const time of [4.5, 17]) {
    await viewer.seek(time);
    for (const robot of robots) {
      const { x, y } = place(robot, time);
      await viewer.hover(x, y);
      assert.equal(await viewer.text("#tip strong:first-child"), robot.id);
      const [shownX = Number.NaN, shownY = Number.NaN] = numbers(await viewer.text("#tip .now"));
      assert.ok(Math.hypot(shownX - x, shownY - y) < 0.001, `${robot.id} at ${time}`);
      const figures = [robot.path[0]?.t, robot.arrival, robot.distance, robot.waited];
      assert.deepEqual(numbers(await viewer.text("#tip .figures")).slice(4), figures);
    }
  }
});

test("robots have their sizes and departures, and their names stay text", async (t) => {
  const id = "</script><b>&amp;";
  save("hall.json", { bounds: [0, 0, 20, 10] });
  saveLines("hall.csv", [
    "id,from_x,from_y,to_x,to_y,depart,width,height",
    `"${id}",3,5,15,5,8:00:10,4,2`,
    "b,1,1,19,1,8:00,1,1",
  ]);
  tobs("fleet hall.json hall.csv --depart 8:00 --plot hall.html");
  const viewer = await open(t, "hall.html");
  await viewer.seek(9);
  const isCovered = [
    await viewer.shows("path", 4.8, 5.8),
    await viewer.shows("path", 5.3, 5.8),
    await viewer.shows("path", 4.8, 6.3),
  ];
  assert.deepEqual(isCovered, [true, false, false]);
  assert.equal(await viewer.text("#state"), "Moving: 1. Waiting: 1. Arrived: 0.");
  const body = await viewer.hover(3, 5);
  await viewer.page.mouse.click(body.x, body.y);
  assert.equal(
    await viewer.text("#chosen"),
    `${id}: (3, 5) to (15, 5): leaves at 08:00:10, arrives at 08:00:22, distance 12, waited 0 s.`,
  );
  assert.equal(await viewer.page.locator("b").count(), 0);
});

test("a frame of 1,000 robots takes one call for each, at its place, and no route but the one picked", async (t) => {
  const side = 80;
  saveLines("open.map", [
    "type octile",
    `height ${side}`,
    `width ${side}`,
    "map",
    ...Array(side).fill(".".repeat(side)),
  ]);
  // Each factor shares no divisor with the number of cells, so no cell comes twice.
  const cell = (/** @type {number} */ index) => `${index % side},${Math.floor(index / side) % side}`;
  const jobs = Array.from({ length: 1000 }, (_, index) => `r${index},${cell(index * 1237)},${cell(index * 2753 + 11)}`);
  saveLines("crowd.csv", ["id,from_x,from_y,to_x,to_y", ...jobs]);
  const robots = plan("open.map crowd.csv --improve 0 --plot crowd.html");
  const viewer = await open(t, "crowd.html");
  const { width, height } = await viewer.canvas();
  const OTHER_CALLS = 40;
  for (const time of [0, 12.5, 60.25]) {
    await viewer.seek(time);
    const calls = await viewer.calls();
    assert.ok(calls.length <= robots.length + OTHER_CALLS, `${calls.length} calls`);
    const [, floor, ...bodies] = calls.filter(({ method }) => method === "fillRect").map(({ values }) => values);
    const scale = (floor?.[2] ?? Number.NaN) / side;
    for (const [index, robot] of robots.entries()) {
      const [[left = 0, top = 0, across = 0, down = 0] = [], { x, y }] = [bodies[index], place(robot, time)];
      const [shownX, shownY] = [(left + (across - width) / 2) / scale, (top + (down - height) / 2) / scale];
      assert.ok(Math.hypot(shownX + 39.5 - x, shownY + 39.5 - y) < 0.1, `${robot.id} at ${time}`);
    }
    const arrived = robots.filter(({ arrival }) => (arrival ?? Infinity) <= time).length;
    assert.equal(numbers(await viewer.text("#state"))[2], arrived);
  }

  const robot = robots[500] ?? assert.fail();
  await viewer.page.getByRole("searchbox").fill(robot.id);
  assert.deepEqual(numbers(await viewer.text("#chosen")).slice(-3), [robot.arrival, robot.distance, robot.waited]);
  assert.deepEqual(await viewer.texts("#rows .name"), [robot.id]);
  assert.equal((await viewer.calls()).filter(({ method }) => method === "lineTo").length, robot.path.length - 1);
});

test("the check of a fleet opens where two robots meet", async (t) => {
  saveLines("clash.txt", ["0:(0,0),(4,0),", "1:(1,0),(3,0),", "2:(2,0),(2,0),", "3:(3,0),(1,0),"]);
  tobs("check aisles.map clash.txt --rule classic --plot clash.html", 1);
  const viewer = await open(t, "clash.html");
  assert.match(await viewer.text("#caption"), /^Illegal: .* are both on \(2, 0\) at time 2\.$/);
  assert.equal(await viewer.text("#clock"), "t = 2");
  assert.ok(await viewer.shows("fault", 2.3, 0.3));
});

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
