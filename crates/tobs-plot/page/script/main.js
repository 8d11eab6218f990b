// Puts the page together, and keeps its words in step with the canvas.

/** @import { Data, Point } from "./data.js" */
/** @import { Mover } from "./mover.js" */
import { Arrivals } from "./arrivals.js";
import { Camera } from "./camera.js";
import { Crowd } from "./crowd.js";
import { clamp, element, make, part } from "./dom.js";
import { Gestures } from "./gestures.js";
import { Obstacles } from "./obstacles.js";
import { Painter } from "./painter.js";
import { Player } from "./player.js";
import { distance, nearestEnd, Route } from "./route.js";
import { showBands, Timeline } from "./timeline.js";
import { Wavefront } from "./wavefront.js";
import { Words } from "./words.js";

/** How near, in pixels, the pointer must come to an obstacle. */
const REACH = 5;
const MOST_IN_TIP = 3;

/** @type {Data} */
const data = JSON.parse(part("data").textContent);
const canvas = element("canvas", HTMLCanvasElement);
const words = new Words(data);
const camera = new Camera(data);
const obstacles = new Obstacles(data);
const crowds = data.crowds.map((crowd) => new Crowd(data, crowd));
const fleet = crowds.find((crowd) => crowd.isFleet);
const arrivals = data.arrivals && new Arrivals(data, data.arrivals);
const wavefront = data.wavefront && new Wavefront(data, data.wavefront, words);
const painter = new Painter(canvas, { data, words, camera, obstacles, crowds, arrivals, wavefront });
const player = new Player(data, changed);
const timeline = new Timeline(data, words, (time) => player.seek(time));
const gestures = new Gestures(canvas, camera, { changed, click: choose, play: () => player.toggle() });
let route = new Route(data.paths, data.paths.shown, data.halts);
/** The robot of the fleet that was clicked or looked up. @type {Mover | undefined} */
let followed;
let isStale = false;

/** Draws once for all that changes within a frame. */
function changed() {
  if (!isStale) requestAnimationFrame(render);
  isStale = true;
}

function render() {
  isStale = false;
  const { now } = player;
  const target = gestures.pointer && pointAt(gestures.pointer);
  for (const crowd of crowds) crowd.moveTo(camera, now);
  const pointed = moverAtPointer();
  const picked = [pointed, followed].filter((mover) => mover !== undefined);
  painter.draw(now, route, pointed ? null : (target?.at ?? null), picked);
  timeline.point(now);
  part("clock").textContent = words.moment(now, data.timePlaces - (player.isPlaying ? 2 : 0));
  player.slider.ariaValueText = words.moment(now);
  part("state").textContent = fleet?.state() ?? state(now);
  part("events").textContent = wavefront?.state(now) ?? "";
  showTip(pointed);
}

/** A robot of the fleet wins over an agent. */
function moverAtPointer() {
  const { pointer } = gestures;
  return pointer ? crowds.map((crowd) => crowd.near(pointer, REACH)).findLast(Boolean) : undefined;
}

/** @param {number} now */
function state(now) {
  const [at, wait] = [route.until(now).at(-1), route.waitAt(now)];
  if (!at || !route.last) return data.paths.lattice ? "Click a point for the path to it." : "";
  const place = words.point(at);
  if (data.fault && now >= data.fault.time) return `At ${words.time(data.fault.time)} the path ${data.fault.text}.`;
  const rest = route.restAt(now);
  if (rest) return `Rests on stop ${rest.number} at ${place} until ${words.time(rest.until)}.`;
  if (wait) return `Waits at ${place}${wait.cause ? ` for ${wait.cause.name}` : ""} until ${words.time(wait.until)}.`;
  return now >= route.last.time ? `Has arrived at ${place}.` : `The robot is at ${place}.`;
}

/** The round point at a place of the canvas, with its arrival if that is known. @param {Point} place */
function pointAt(place) {
  const [x, y] = camera.point(place);
  const step = data.isGrid ? 1 : 10 ** Math.floor(Math.log10(2 / camera.scale));
  /** @type {{ at: Point, time?: number }} */
  const round = { at: [Math.round(x / step) * step, Math.round(y / step) * step] };
  const wavelet = wavefront?.first(round.at);
  if (wavefront && wavelet) return { at: round.at, time: wavefront.arrival(wavelet, round.at) };
  return arrivals?.near([x, y]) ?? round;
}

/** @param {Mover | undefined} mover */
function showTip(mover) {
  const [tip, place] = [part("tip"), gestures.pointer];
  tip.hidden = !place;
  if (!place) return;
  const lines = obstacles
    .near(camera.point(place), REACH / camera.scale)
    .slice(0, MOST_IN_TIP)
    .flatMap(({ obstacle, windows }) => [
      make("strong", "", obstacles.name(obstacle)),
      make("span", "windows", words.windows(windows, player.now)),
    ]);
  if (mover) {
    const now = `${mover.activity} at ${words.point(mover.at)}`;
    lines.unshift(
      make("strong", "", mover.name),
      make("span", "figures", mover.figures(words)),
      make("span", "now", now),
    );
  }
  for (const [index, halt] of data.halts.entries()) {
    if (distance(camera.place(halt.at), place) > 3 * REACH) continue;
    lines.push(make("strong", "", `stop ${index + 1}`), make("span", "visit", halt.text));
  }
  const { at, time } = pointAt(place);
  const arrival = time === undefined ? "" : time < Infinity ? `: arrival ${words.time(time)}` : ": never reached";
  const wavelet = wavefront?.first(at);
  if (wavefront && wavelet) {
    const { name, origin } = wavefront.describe(wavelet);
    lines.push(make("strong", "wavelet", name), make("span", "origin", origin));
  }
  lines.push(make("span", "point", words.point(at) + arrival));
  // A screen reader speaks each change, so the same words are left in place.
  if (tip.textContent !== lines.map((line) => line.textContent).join("")) tip.replaceChildren(...lines);
  const above = place[1] - tip.offsetHeight - 14;
  tip.style.left = `${clamp(place[0] + 12, 0, camera.width - tip.offsetWidth)}px`;
  tip.style.top = `${above < 0 ? place[1] + 18 : above}px`;
}

/** Keeps a robot of the fleet picked out while the page plays. @param {Mover | undefined} robot */
function follow(robot) {
  followed = robot;
  part("chosen").textContent = robot ? `${robot.name}: ${robot.figures(words)}.` : "Click a robot to follow it.";
  timeline.showRobots(fleet?.isFew ? fleet.members : robot ? [robot] : []);
  changed();
}

/** Follows the robot under the pointer, or shows the stored path to the point there. */
function choose() {
  if (fleet && gestures.pointer) follow(fleet.near(gestures.pointer, REACH));
  if (!data.paths.lattice || !gestures.pointer) return;
  const { at, time = Number.NaN } = pointAt(gestures.pointer);
  route = new Route(data.paths, time < Infinity ? nearestEnd(data.paths, at, time, data.speed) : null);
  const excuse = time === Infinity ? "There is no path to" : "This page holds no path to";
  part("chosen").textContent = summary() ?? `${excuse} ${words.point(at)}.`;
  timeline.show(route);
  changed();
}

function summary() {
  if (!route.last) return null;
  const waited = route.waits.reduce((sum, { from, until }) => sum + until - from, 0);
  const figures = `distance ${words.length(route.length)}, waited ${words.duration(waited)}`;
  return `Path to ${words.point(route.last.at)}: arrival ${words.time(route.last.time)}, ${figures}.`;
}

function showLegend() {
  const { pieces } = data.obstacles;
  const [hasTimed, hasPath] = [pieces.some((piece) => piece[2]), data.paths.nodes.length > 0];
  const keys = {
    permanent: pieces.some((piece) => !piece[2]),
    present: hasTimed,
    absent: hasTimed,
    reached: arrivals && !arrivals.bands,
    path: hasPath,
    clearance: hasPath && data.clearance > 0,
    halt: data.halts.length > 0,
    goal: data.otherGoals.length > 0,
    wait: hasPath || fleet?.isFew,
    robot: hasPath,
    agent: crowds.some((crowd) => !crowd.isFleet),
    moving: fleet && !fleet.isFew,
    waiting: fleet && !fleet.isFew,
    arrived: fleet && !fleet.isFew,
    diamond: fleet,
  };
  for (const [key, isShown] of Object.entries(keys)) part(`key-${key}`).hidden = !isShown;
  for (const key of wavefront?.keys() ?? []) part(`key-${key}`).hidden = false;
}

/** @param {Wavefront} wavefront */
function offerSteps(wavefront) {
  for (const id of ["earlier", "later", "events"]) part(id).hidden = false;
  part("earlier").addEventListener("click", () => player.stopAt(wavefront.step(player.now, -1)));
  part("later").addEventListener("click", () => player.stopAt(wavefront.step(player.now, 1)));
}

/** @param {Crowd} fleet */
function offerSearch(fleet) {
  const search = element("search", HTMLInputElement);
  search.hidden = fleet.isFew;
  search.addEventListener("input", () => follow(fleet.members.find(({ name }) => name === search.value)));
  follow(undefined);
}

document.title = data.title;
part("title").textContent = data.title;
part("caption").textContent = data.caption;
part("notes").textContent = data.notes.join(" ");
// Room is kept for the rows that a click adds, so that it does not move the scene under the pointer.
document.body.classList.toggle("map", data.paths.lattice !== null);
document.body.classList.toggle("crowded", fleet?.isFew === false);
showLegend();
if (wavefront) offerSteps(wavefront);
timeline.show(route);
if (fleet) offerSearch(fleet);
new ResizeObserver(() => {
  Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight });
  render();
}).observe(canvas);
showBands(data, words);
addEventListener("resize", () => showBands(data, words));
