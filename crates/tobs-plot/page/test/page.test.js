// The page against the answers of `tobs path` and `tobs query`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ask, numbers, open, save, tobs } from "./harness.js";

tobs("plot warehouse.json -o scene.html");
tobs("map warehouse.json -o saved");
tobs("plot saved -o map.html");
const answer = ask("path warehouse.json");

/** @param {number} value */
const rounded = (value) => Number(value.toFixed(3));

test("the slider puts the robot where tobs path has it", async (t) => {
  const viewer = await open(t, "scene.html");
  for (const [index, to] of answer.path.entries()) {
    const from = answer.path[index - 1] ?? to;
    const [x, y] = [rounded((from.x + to.x) / 2), rounded((from.y + to.y) / 2)];
    await viewer.seek((from.t + to.t) / 2);
    assert.deepEqual(numbers(await viewer.text("#state")).slice(0, 2), [x, y]);
    assert.ok(await viewer.shows("path", x + 0.2, y + 0.2), `no robot at ${x}, ${y}`);
  }
  assert.equal(answer.waits.length, 2);
  for (const wait of answer.waits) {
    await viewer.seek(wait.from);
    assert.equal(await viewer.text("#state"), `Waits at (${wait.x}, ${wait.y}) for ${wait.for} until ${wait.until}.`);
  }
  assert.deepEqual(await viewer.texts("#rows .name"), ["robot", ...answer.waits.map((wait) => wait.for)]);
});

test("obstacles come and go, and the reached region spreads as tobs query says", async (t) => {
  const viewer = await open(t, "scene.html");
  await viewer.seek(4.9);
  assert.equal(await viewer.shows("timed-pale", 16.4, 8.4), false);
  await viewer.seek(5);
  assert.equal(await viewer.shows("timed-pale", 16.4, 8.4), true);
  const arrival = ask("query saved 18,18.5").arrival ?? assert.fail();
  await viewer.seek(arrival - 0.5);
  assert.equal(await viewer.shows("reached", 18, 18.5), false);
  await viewer.seek(arrival + 0.5);
  assert.equal(await viewer.shows("reached", 18, 18.5), true);
});

test("it plays, pauses, and stops at the arrival", async (t) => {
  const viewer = await open(t, "scene.html");
  await viewer.page.getByRole("button", { name: "Play" }).click();
  await viewer.page.getByText(/^t = [1-9]/).waitFor();
  await viewer.page.getByRole("button", { name: "Pause" }).click();
  const paused = await viewer.text("#clock");
  assert.equal(await viewer.text("#clock"), paused);
  await viewer.page.getByLabel("Pace").selectOption("4");
  await viewer.page.getByRole("button", { name: "Play" }).click();
  await viewer.page.getByText("Has arrived at (33, 4).").waitFor();
  assert.deepEqual(await viewer.texts("#play, #clock"), ["Play", `t = ${answer.arrival}`]);
});

test("hovering names an obstacle and its windows, also after zooming and panning", async (t) => {
  const viewer = await open(t, "scene.html");
  const door = await viewer.hover(8.2, 10);
  assert.deepEqual(await viewer.texts("#tip strong, #tip .windows"), ["north door", "0 to 9, 30 to 45"]);
  const before = await viewer.pointAt(door.x + 200, door.y);
  await viewer.page.mouse.move(door.x, door.y);
  await viewer.page.mouse.wheel(0, -400);
  await viewer.page.mouse.down();
  await viewer.page.mouse.move(door.x + 90, door.y - 40);
  await viewer.page.mouse.up();
  assert.ok((await viewer.pointAt(door.x + 290, door.y - 40)).x < before.x - 3);
  await viewer.page.mouse.move(door.x + 90, door.y - 40);
  assert.equal(await viewer.text("#tip strong"), "north door");
});

test("on a map, hovering gives the arrival and a click draws the path of tobs query", async (t) => {
  const viewer = await open(t, "map.html");
  for (const goal of [
    { x: 34, y: 18 },
    { x: 19, y: 5 },
    { x: 22.4, y: 9 },
  ]) {
    await viewer.hover(goal.x, goal.y);
    const [x, y, arrival] = numbers(await viewer.text("#tip .point"));
    assert.equal(arrival, ask(`query saved ${x},${y}`).arrival);
    await viewer.page.mouse.down();
    await viewer.page.mouse.up();
    const stored = ask(`query saved ${goal.x},${goal.y} --path`);
    assert.deepEqual(numbers(await viewer.text("#chosen")), [
      goal.x,
      goal.y,
      stored.arrival,
      stored.distance,
      stored.waited,
    ]);
    assert.deepEqual(await viewer.texts("#rows .name"), ["robot", ...stored.waits.map((wait) => wait.for)]);
    const turn = stored.path[1] ?? assert.fail();
    assert.ok(await viewer.shows("path", turn.x, turn.y));
  }
  const shelf = await viewer.hover(18, 3);
  await viewer.page.mouse.click(shelf.x, shelf.y);
  assert.match(await viewer.text("#tip .point, #chosen"), /never reached\nThere is no path/);
  const box = await viewer.canvas();
  await viewer.page.mouse.click(box.x + 3, box.y + 3);
  assert.match(await viewer.text("#chosen"), /^This page holds no path/);
});

test("every cell of a grid has its own arrival, with row 0 on top", async (t) => {
  tobs("map aisles.map --obstacles aisles-plan.txt --from 0,2 -o grid");
  tobs("plot grid -o grid.html");
  const viewer = await open(t, "grid.html");
  const box = await viewer.canvas();
  const rows = [];
  for (const share of [0.1, 0.36, 0.64, 0.9]) {
    const { x, y } = await viewer.pointAt(box.x + box.width * (0.3 + share / 3), box.y + box.height * share);
    assert.equal(await viewer.text("#tip .point"), `(${x}, ${y}): arrival ${ask(`query grid ${x},${y}`).arrival}`);
    rows.push(y);
  }
  assert.deepEqual(rows, [0, 2, 4, 6]);
});

test("it works by keyboard alone", async (t) => {
  const viewer = await open(t, "map.html");
  /** @param {string} keys */
  const press = async (keys) => {
    for (const key of keys.split(" ")) await viewer.page.keyboard.press(key);
  };
  await press("Tab Equal Equal 0 Shift+ArrowUp ArrowUp ArrowUp ArrowUp ArrowUp Enter");
  const [x, y, arrival] = numbers(await viewer.text("#chosen"));
  assert.equal(x, 18);
  assert.equal(arrival, ask(`query saved ${x},${y}`).arrival);
  await press("Tab Tab Tab Tab Tab Tab Home");
  assert.equal(await viewer.text("#clock"), "t = 0");
  await press("Shift+Tab Shift+Tab Space");
  await viewer.page.getByText(/^t = [1-9]/).waitFor();
});

test("neither the page nor a short timeline needs scrolling on a desktop", async (t) => {
  const viewer = await open(t, "scene.html");
  const hidden = await viewer.page
    .locator("html, #rows")
    .evaluateAll((parts) => parts.map((part) => part.scrollHeight - part.clientHeight));
  assert.deepEqual(hidden, [0, 0]);
});

test("it fits a phone, and a tap draws a path", async (t) => {
  const viewer = await open(t, "map.html", { viewport: { width: 340, height: 640 }, hasTouch: true, isMobile: true });
  const box = await viewer.canvas();
  await viewer.page.touchscreen.tap(box.x + box.width * 0.9, box.y + box.height * 0.45);
  const [x, y, arrival] = numbers(await viewer.text("#chosen"));
  assert.equal(arrival, ask(`query saved ${x},${y}`).arrival);
  assert.equal(await viewer.page.evaluate(() => document.documentElement.scrollWidth), 340);
});

test("a name that looks like markup stays text, and a collision is shown", async (t) => {
  const id = '</script><b>&"';
  save("odd.json", { start: [0, 0], goal: [0, 4], obstacles: [{ id, wall: [-6, 2, 6, 2], during: [[0, 7]] }] });
  save("route.json", {
    path: [
      { x: 0, y: 0, t: 0 },
      { x: 0, y: 4, t: 4 },
    ],
  });
  tobs(`check odd.json route.json --plot odd.html --title ${id}`, 1);
  const viewer = await open(t, "odd.html");
  assert.ok(await viewer.shows("fault", 0, 2));
  await viewer.hover(3, 2);
  const shown = [id, id, `At 2 the path collides with ${id}.`, "robot", id];
  assert.deepEqual(await viewer.texts("h1, #tip strong, #state, #rows .name"), shown);
  assert.equal(await viewer.page.locator("b").count(), 0);
});

test("times keep the spelling of the input, across midnight", async (t) => {
  const during = [["2026-12-31T23:00+01:00", "2027-01-01T00:00:30+01:00"]];
  save("dated.json", { start: [0, 0], goal: [0, 4], obstacles: [{ id: "gate", wall: [-99, 2, 99, 2], during }] });
  tobs("plot dated.json --depart 2026-12-31T23:59:50+01:00 -o dated.html");
  const viewer = await open(t, "dated.html");
  await viewer.seek(2.5);
  const shown = ["23:59:52.5", "Waits at (0, 2) for gate until 2027-01-01T00:00:30+01:00."];
  assert.deepEqual(await viewer.texts("#clock, #state"), shown);
});

test("the animated SVG has the robot on each waypoint at its time", async (t) => {
  tobs("plot warehouse.json --animate -o loop.svg");
  const { page } = await open(t, "loop.svg");
  /** The loop plays for 86% of 14 seconds. @param {number} time */
  const robotAt = (time) =>
    page.locator("g[clip-path] > g:has(> rect + animateTransform)").evaluate(
      (/** @type {SVGGElement} */ robot, seconds) => {
        robot.ownerSVGElement?.pauseAnimations();
        robot.ownerSVGElement?.setCurrentTime(seconds);
        return robot.getBoundingClientRect().x;
      },
      (14 * 0.86 * time) / (answer.arrival ?? 0),
    );
  const [first, last] = [await robotAt(0), await robotAt(answer.arrival ?? 0)];
  for (const { x, t: time } of answer.path) {
    assert.ok(Math.abs(3 + (30 * ((await robotAt(time)) - first)) / (last - first) - x) < 0.02, `at ${time}`);
  }
});

test("no label hides a door or another label, and a door of several rows has one label and one lane", async (t) => {
  const places = [10, 13, 16].flatMap((x) => [2, 6, 10].map((y) => ({ x, y })));
  const obstacles = places.flatMap(({ x, y }) => [
    { wall: [x, y - 2, x, y] },
    { id: `door ${x}.${y}`, wall: [x, y, x, y + 2], during: [[0, 2 * x]] },
    { id: `door ${x}.${y}`, wall: [x, y, x, y + 2], during: [[2 * x + 0.5, 90]] },
  ]);
  save("fences.json", { bounds: [0, 0, 30, 12], start: [9, 7], goal: [17, 7], obstacles });
  tobs("plot fences.json -o fences.html");
  const viewer = await open(t, "fences.html", { viewport: { width: 560, height: 700 } });
  for (const { x, y } of places) {
    for (const up of [0.4, 1.6]) assert.ok(await viewer.shows("timed", x, y + up), `door ${x}.${y} is hidden`);
  }
  const labels = await viewer.labels();
  assert.ok(labels.length >= 6);
  for (const [index, a] of labels.entries()) {
    for (const b of labels.slice(0, index)) {
      const isApart = Math.abs(a.x - b.x) >= (a.width + b.width) / 2 || Math.abs(a.y - b.y) >= 12;
      assert.ok(isApart && a.text !== b.text, `${a.text} and ${b.text}`);
    }
  }

  const lift = (/** @type {number} */ x) => ({ id: "lift", box: [x, 0, x + 1, 4], during: [[0, 2 * x]] });
  save("twice.json", { bounds: [0, 0, 20, 4], start: [1, 2], goal: [19, 2], obstacles: [lift(5), lift(15)] });
  tobs("plot twice.json -o twice.html");
  assert.deepEqual(await (await open(t, "twice.html")).texts("#rows .name"), ["robot", "lift"]);
});

save("slits.json", {
  start: [0, 0],
  goal: [9, 7],
  obstacles: [
    { wall: [-16, 2, -6, 2] },
    { wall: [-5, 2, 4, 2] },
    { wall: [5, 2, 16, 2] },
    { id: "<b>shutter</b>", wall: [-16, 5, 16, 5], during: [[0, 12]] },
    { wall: [-13, 9, 13, 9] },
  ],
});
tobs("map slits.json --solver zone -o slits");

test("the wavefront spreads as tobs query says, as a comb or as beams", async (t) => {
  for (const [variant, kind] of Object.entries({ narrowing: "comb", naive: "beam" })) {
    tobs(`plot slits.json --wavefront --no-path --variant ${variant} -o ${variant}.html`);
    const viewer = await open(t, `${variant}.html`);
    for (const [tone, x, y] of /** @type {const} */ ([
      [kind, -4, 7],
      ["point", -11, 3.5],
    ])) {
      const arrival = ask(`query slits ${x},${y}`).arrival ?? assert.fail();
      await viewer.seek(arrival - 0.7);
      assert.equal(await viewer.shows(`${tone}-ground`, x, y), false);
      await viewer.seek(arrival);
      assert.equal(await viewer.shows(tone, x, y), true);
      await viewer.seek(arrival + 0.7);
      assert.equal(await viewer.shows(`${tone}-ground`, x, y), true);
    }
    await viewer.hover(-4, 7);
    assert.deepEqual(await viewer.texts("#tip .wavelet, #tip .origin"), [
      `segment wavelet (${kind})`,
      "north, set off at 12",
    ]);
    const [x, y, arrival] = numbers(await viewer.text("#tip .point"));
    assert.equal(arrival, ask(`query slits ${x},${y}`).arrival);
    assert.deepEqual(await viewer.texts("#key-beam, #key-comb"), [`segment wavelet: ${kind}`]);
  }
});

test("the wavefront can be followed event by event, and names stay text", async (t) => {
  tobs("plot slits.json --wavefront --title <i>slits</i> -o steps.html");
  const viewer = await open(t, "steps.html");
  const told = [];
  for (const button of ["Next", "Next", "Next", "Next", "Previous"]) {
    await viewer.page.getByRole("button", { name: `${button} event` }).click();
    told.push((await viewer.texts("#clock, #events")).join(": "));
  }
  assert.equal(told[0], "t = 6: Labels (4, 2).");
  assert.equal(told[3], "t = 12: Releases (-7, 5) to (-3, 5) and (1, 5) to (7, 5) to the north.");
  assert.equal(told[4], "t = 8: Labels (-6, 2).");
  assert.ok(await viewer.shows("stop", 0, 2));
  await viewer.hover(12, 5);
  assert.deepEqual(await viewer.texts("h1, #tip strong:first-child"), ["<i>slits</i>", "<b>shutter</b>"]);
  assert.equal(await viewer.page.locator("b, i").count(), 0);
});

test("the animated wavefront reaches a point at its arrival", async (t) => {
  tobs("plot slits.json --wavefront --view -20,-5,20,12 --animate -o wave.svg");
  const { page } = await open(t, "wave.svg");
  const frame = await page.locator("#frame rect").evaluate((/** @type {SVGRectElement} */ rect) => ({
    left: rect.x.baseVal.value,
    top: rect.y.baseVal.value,
    scale: rect.width.baseVal.value / 40,
  }));
  const end = ask("path slits.json").arrival ?? assert.fail();
  /** @param {number} x @param {number} y @param {number} time */
  const pixel = async (x, y, time) => {
    await page.locator("svg").evaluate(
      (/** @type {SVGSVGElement} */ svg, seconds) => {
        svg.pauseAnimations();
        svg.setCurrentTime(seconds);
      },
      (14 * 0.86 * time) / end,
    );
    const clip = { x: frame.left + (x + 20) * frame.scale, y: frame.top + (12 - y) * frame.scale, width: 1, height: 1 };
    return (await page.screenshot({ clip })).toString("hex");
  };
  for (const [x, y] of /** @type {const} */ ([
    [-4, 7],
    [-9, -3],
  ])) {
    const arrival = ask(`query slits ${x},${y}`).arrival ?? assert.fail();
    assert.equal(await pixel(x, y, arrival - 0.3), await pixel(x, y, 0));
    assert.notEqual(await pixel(x, y, arrival + 0.3), await pixel(x, y, 0));
  }
});

test("the robot carries its clearance, and a ROS map is measured in metres", async (t) => {
  tobs("plot lab.yaml --robot 0.4,0.4 --clearance 0.3 --from -5,-2 --to 5,-2 -o lab.html");
  const viewer = await open(t, "lab.html");
  assert.deepEqual([await viewer.shows("path", -5, -2.5), await viewer.shows("path", -5, -2.35)], [true, false]);
  assert.equal(await viewer.text("#key-clearance"), "clearance");
  assert.ok((await viewer.labels()).some(({ text }) => /^[\d.]+ m$/.test(text)));
});

test("a trip rests on its stops as tobs path says, and a wait after a dwell stays a wait", async (t) => {
  const obstacles = [{ id: "<b>gate</b>", wall: [6, 0, 6, 8], during: [[0, 20]] }];
  save("trip.json", { bounds: [0, 0, 16, 8], start: [1, 1], obstacles });
  const question = "trip.json --via 3,6,2 --via 6,6,1 --to 15,1 --to 12,6";
  const { stops, waits } = ask(`path ${question} --plot trip.html`);
  const viewer = await open(t, "trip.html");
  assert.ok(await viewer.shows("halt", 3.15, 6.15));
  await viewer.seek((stops[0]?.from ?? 0) + 1);
  assert.equal(await viewer.text("#state"), "Rests on stop 1 at (3, 6) until 9.");
  await viewer.seek(waits[0]?.from ?? 0);
  assert.equal(await viewer.text("#state"), "Waits at (6, 6) for <b>gate</b> until 20.");
  assert.deepEqual(await viewer.texts(".bar.halt, #key-halt, #key-goal"), ["1", "2", "stop", "other goal"]);
  await viewer.hover(3, 6);
  assert.deepEqual(await viewer.texts("#tip strong, #tip .visit"), ["stop 1", "dwell 2, t = 7 to 9"]);
  assert.equal(await viewer.page.locator("b").count(), 0);
});

test("with a deadline the page begins at the late departure, and so does the reached region", async (t) => {
  save("late.json", { bounds: [0, 0, 16, 8], start: [1, 1], goal: [15, 1] });
  tobs("plot late.json --arrive-by 100 -o late.html");
  const viewer = await open(t, "late.html");
  assert.equal(await viewer.text("#clock"), "t = 86");
  assert.deepEqual((await viewer.labels()).map(({ text }) => text).slice(1), ["latest start", "goal, due by 100"]);
  await viewer.seek(6);
  assert.deepEqual([await viewer.shows("reached", 3, 4), await viewer.shows("reached", 5, 5)], [true, false]);
});

test("the wavefront crosses a polygon while that is absent", async (t) => {
  tobs("plot paper.json --wavefront -o paper.html");
  tobs("map paper.json --solver zone -o paper");
  const viewer = await open(t, "paper.html");
  await viewer.hover(4, 14);
  assert.equal(await viewer.text("#tip .wavelet"), "wavelet inside a solid");
  const [x = 0, y = 0, arrival = 0] = numbers(await viewer.text("#tip .point"));
  assert.equal(arrival, ask(`query paper ${x},${y}`).arrival);
  await viewer.seek(arrival);
  assert.ok(await viewer.shows("inside", x, y));
});
