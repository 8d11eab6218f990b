// Draws one moment on the canvas.

/** @import { Data, Piece, Point, Rect } from "./data.js" */
/** @import { Arrivals } from "./arrivals.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Crowd } from "./crowd.js" */
/** @import { Mover } from "./mover.js" */
/** @import { Obstacles } from "./obstacles.js" */
/** @import { Route } from "./route.js" */
/** @import { Wavefront } from "./wavefront.js" */
/** @import { Words } from "./words.js" */
import { clamp, colour, contextOf } from "./dom.js";

/**
 * @typedef {object} World
 * @property {Data} data
 * @property {Words} words
 * @property {Camera} camera
 * @property {Obstacles} obstacles
 * @property {Crowd[]} crowds
 * @property {Arrivals | null} arrivals
 * @property {Wavefront | null} wavefront
 */

const MOST_LABELS = 150;
/** With more doors than this, a label covers one wherever it stands. */
const MOST_DOORS = 2000;
/** The robots of a large fleet get their names if no more than this many are on the canvas. */
const MOST_NAMES = 30;
const LINE = 16;

/** @param {Rect} a @param {Rect} b */
const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** The room that a sign takes. @param {Point} place @returns {Rect} */
const around = ([x, y], reach = 9) => [x - reach, y - reach, x + reach, y + reach];

export class Painter {
  /** What labels must keep clear of. @type {Rect[]} */
  taken = [];
  /** What only the labels of signs may cover, and only if they have no other room. @type {Rect[]} */
  doors = [];
  /** The permanent obstacles, which a label covers only if it has no other room. @type {Rect[]} */
  walls = [];

  /** @param {HTMLCanvasElement} canvas @param {World} world */
  constructor(canvas, world) {
    this.context = contextOf(canvas);
    this.world = world;
  }

  /** @param {number} now @param {Route} route @param {Point | null} pointer @param {Mover[]} picked */
  draw(now, route, pointer, picked) {
    const { context } = this;
    const { camera, arrivals, obstacles, crowds, wavefront } = this.world;
    this.clear();
    arrivals?.draw(context, camera, now);
    wavefront?.drawGround(context, camera, now);
    const { named, doors, walls } = obstacles.draw(context, camera, now);
    this.doors = doors.length <= MOST_DOORS ? doors : [];
    this.walls = walls.length <= MOST_DOORS ? walls : [];
    for (const crowd of crowds) crowd.draw(context, camera, picked);
    this.path(route, now);
    wavefront?.drawFront(context, camera, now, pointer);
    const corners = wavefront?.labelled(camera, now) ?? [];
    for (const { place } of corners.length <= MOST_LABELS ? corners : []) this.taken.push(around(place, 4));
    this.scale();
    this.signs(route, now);
    for (const crowd of crowds) this.moverNames(crowd, picked);
    this.names(named);
    if (corners.length <= MOST_LABELS) this.times(corners);
    if (pointer) this.disc(camera.place(pointer), 5, "transparent", colour("ink"));
  }

  clear() {
    const { context } = this;
    const { camera, data } = this.world;
    const [width, height] = [Math.round(camera.width * devicePixelRatio), Math.round(camera.height * devicePixelRatio)];
    if (context.canvas.width !== width || context.canvas.height !== height)
      Object.assign(context.canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(context, { font: "12px system-ui, Arial, sans-serif", textBaseline: "middle", textAlign: "center" });
    Object.assign(context, { fillStyle: colour("outside"), lineJoin: "round" });
    context.fillRect(0, 0, camera.width, camera.height);
    const [view, bounds] = [camera.area(data.view), camera.area(data.bounds ?? data.view)];
    const [left, top] = [Math.max(view[0], bounds[0]), Math.max(view[1], bounds[1])];
    context.fillStyle = colour("paper");
    context.fillRect(left, top, Math.min(view[2], bounds[2]) - left, Math.min(view[3], bounds[3]) - top);
    // The buttons for zooming lie over this corner.
    this.taken = [[camera.width - 130, 0, camera.width, 46]];
  }

  /** @param {string} name @param {number} width */
  stroke(name, width) {
    Object.assign(this.context, { strokeStyle: colour(name), lineWidth: width });
    this.context.stroke();
  }

  /** @param {Point} place @param {number} radius @param {string} fill */
  disc(place, radius, fill, edge = colour("paper")) {
    this.context.beginPath();
    this.context.arc(...place, radius, 0, 2 * Math.PI);
    Object.assign(this.context, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.5 });
    this.context.fill();
    this.context.stroke();
  }

  /** @param {Route} route @param {number} now */
  path(route, now) {
    const { context } = this;
    const { camera, data } = this.world;
    const done = route.until(Math.min(now, data.fault?.time ?? now));
    if (data.clearance > 0) this.clearance(done);
    camera.trace(context, [route.waypoints.map(({ at }) => at)]);
    context.setLineDash([2, 4]);
    this.stroke("path", 2);
    context.setLineDash([]);
    camera.trace(context, [done]);
    this.stroke("paper", 5.5);
    this.stroke("path", 3);
    for (const [index, { at }] of route.waypoints.slice(0, MOST_LABELS).entries()) {
      const [x, y] = route.waypoints[index + 1]?.at ?? at;
      const [left, top, right, bottom] = camera.area([Math.min(x, at[0]), y, Math.max(x, at[0]), at[1]]);
      this.taken.push([left - 3, top - 3, right + 3, bottom + 3]);
    }
  }

  /** The ground that has been kept clear, and its outline around the robot. @param {Point[]} done */
  clearance(done) {
    const { context } = this;
    const { camera, data } = this.world;
    const [across, up] = [data.robot[0] / 2 + data.clearance, data.robot[1] / 2 + data.clearance];
    /** @type {(from: Point, to: Point) => void} */
    const cover = ([x1, y1], [x2, y2]) => {
      const [west, east] = [Math.min(x1, x2) - across, Math.max(x1, x2) + across];
      const [left, top, right, bottom] = camera.area([west, Math.min(y1, y2) - up, east, Math.max(y1, y2) + up]);
      context.rect(left, top, right - left, bottom - top);
    };
    context.beginPath();
    for (const [index, to] of done.entries()) {
      const from = done[index - 1] ?? to;
      if (from[0] === to[0] || from[1] === to[1]) cover(from, to);
    }
    Object.assign(context, { fillStyle: colour("path"), globalAlpha: 0.12 });
    context.fill();
    context.globalAlpha = 1;
    context.beginPath();
    for (const robot of done.slice(-1)) cover(robot, robot);
    this.stroke("path", 2);
  }

  /** @param {Route} route @param {number} now */
  signs(route, now) {
    const { camera, data } = this.world;
    for (const { at } of route.waits) this.disc(camera.place(at), route.waits.length > 12 ? 3.5 : 6, colour("wait"));
    const [goal, robot] = [route.last?.at ?? data.goal, route.until(now).at(-1)];
    for (const at of data.otherGoals) this.disc(camera.place(at), 4.5, colour("paper"), colour("muted"));
    if (data.start) this.disc(camera.place(data.start), 6, colour("paper"), colour("ink"));
    if (goal) this.disc(camera.place(goal), 6.5, colour("ink"));
    this.halts();
    if (robot) this.robot(camera.place(robot), route.waitAt(now) !== undefined);
    // Every sign takes its room before any is labelled.
    const waits = route.waits.slice(0, MOST_LABELS).map(({ at }) => at);
    const others = [...waits, ...data.otherGoals, ...data.halts.map(({ at }) => at)].slice(0, MOST_DOORS);
    for (const at of [data.start, goal, data.fault?.at, ...others]) if (at) this.taken.push(around(camera.place(at)));
    if (data.fault) {
      this.disc(camera.place(data.fault.at), 8, colour("fault"));
      this.context.fillStyle = colour("paper");
      this.context.fillText("!", ...camera.place(data.fault.at));
      if (data.fault.text) this.labelAt(data.fault.at, data.fault.text, "fault");
    }
    const due = data.deadline === null ? "" : `, due by ${this.world.words.time(data.deadline)}`;
    if (data.start) this.labelAt(data.start, due && route.last ? "latest start" : "start", "ink");
    if (goal) this.labelAt(goal, `goal${due}`, "ink");
  }

  /** The stops of the trip, with their numbers. Of those on one place, the first lies on top. */
  halts() {
    const { context } = this;
    for (const [index, { at }] of [...this.world.data.halts.entries()].reverse()) {
      const [x, y] = this.world.camera.place(at);
      context.beginPath();
      context.roundRect(x - 8.5, y - 8.5, 17, 17, 4);
      this.stroke("paper", 3);
      context.fillStyle = colour("halt");
      context.fill();
      context.fillStyle = colour("paper");
      context.fillText(String(index + 1), x, y + 1, 15);
    }
  }

  /** A robot that waits has a ring. @param {Point} place @param {boolean} isWaiting */
  robot([x, y], isWaiting) {
    const { camera, data } = this.world;
    const [width, height] = [Math.max(12, data.robot[0] * camera.scale), Math.max(12, data.robot[1] * camera.scale)];
    this.context.beginPath();
    this.context.roundRect(x - width / 2, y - height / 2, width, height, data.robot[0] + data.robot[1] > 0 ? 1.5 : 6);
    this.stroke(isWaiting ? "wait" : "paper", isWaiting ? 7 : 3);
    this.context.fillStyle = colour("path");
    this.context.fill();
  }

  /** A round length, at the lower left. */
  scale() {
    const { camera, data, words } = this.world;
    const power = 10 ** Math.floor(Math.log10(40 / camera.scale));
    const length = power * ([1, 2, 5].find((factor) => factor * power * camera.scale >= 40) ?? 10);
    const [pixels, y] = [length * camera.scale, camera.height - 9];
    const unit = data.isInMetres ? "m" : `${data.isGrid ? "cell" : "unit"}${length === 1 ? "" : "s"}`;
    const text = `${words.length(length)} ${unit}`;
    const width = this.context.measureText(text).width;
    this.label(text, [0, y - 8, pixels + 2 * 10 + width, y + 9], "muted", pixels / 2 + 4);
    this.context.strokeStyle = colour("muted");
    this.context.lineWidth = 1.5;
    this.context.stroke(new Path2D(`M6 ${y - 3}v6h${pixels}v-6`));
  }

  /**
   * Names go on permanent obstacles where they fit, and then on or beside timed ones.
   * @param {{ piece: Piece, area: Rect }[]} named
   */
  names(named) {
    // A table gives a door one row for each window; such rows share one label.
    /** @param {Piece} piece */
    const identity = ([obstacle, rect]) => `${rect} ${this.world.obstacles.name(obstacle)}`;
    if (named.length > MOST_DOORS || new Set(named.map(({ piece }) => identity(piece))).size > MOST_LABELS) return;
    const written = new Set();
    for (const { piece, area } of named.toSorted((a, b) => a.piece.length - b.piece.length)) {
      const [obstacle, , windows] = piece;
      const name = this.world.obstacles.name(obstacle);
      const keys = [obstacle, identity(piece)];
      if (keys.some((key) => written.has(key))) continue;
      const free = this.best(this.places(area, name).slice(0, windows ? undefined : 1));
      if (!free) continue;
      for (const key of keys) written.add(key);
      if (windows) this.label(name, free, "timed-dark");
      else this.write(name, free, "paper");
    }
  }

  /** Each name goes on its body if it fits there, and else beside it. @param {Crowd} crowd @param {Mover[]} picked */
  moverNames(crowd, picked) {
    const hasRoom = crowd.isFleet && crowd.bodies.length <= MOST_NAMES;
    const named = crowd.bodies.filter(({ mover }) => hasRoom || crowd.lone.has(mover) || picked.includes(mover));
    this.taken.push(...named.map(({ area }) => area));
    for (const { mover, area } of named) {
      const [inside, ...beside] = this.places(area, mover.name);
      const free = inside ?? this.best(beside);
      if (free) this.label(mover.name, free, crowd.isFleet ? "ink" : "timed-dark");
    }
  }

  /** The times of labelled corners. @param {{ place: Point, time: number }[]} corners */
  times(corners) {
    for (const { place, time } of corners) {
      const text = this.world.words.time(time);
      const free = this.best(this.places(around(place, 4), text));
      if (free) this.label(text, free, "ink");
    }
  }

  /** @param {Point} point @param {string} text @param {string} tone */
  labelAt(point, text, tone) {
    const places = this.places(around(this.world.camera.place(point)), text);
    const free = this.best(places) ?? places.find((place) => place && this.isFree(place));
    if (free) this.label(text, free, tone);
  }

  /**
   * Where a label could stand, best first. The first place is on its subject, or null if it does not fit there.
   * @param {Rect} subject @param {string} text @returns {(Rect | null)[]}
   */
  places([left, top, right, bottom], text) {
    const { width, height } = this.world.camera;
    if (right < 0 || left > width || bottom < 0 || top > height) return [];
    const [half, x, y] = [this.context.measureText(text).width / 2 + 4, (left + right) / 2, (top + bottom) / 2];
    const [east, west, slid] = [right + half + 3, left - half - 3, clamp(x, half, width - half)];
    const [above, below] = [top - LINE * 0.7, bottom + LINE * 0.7];
    /** @type {(x: number, y: number) => Rect} */
    const at = (x, y) => [x - half, y - LINE / 2, x + half, y + LINE / 2];
    const inside = 2 * half < right - left && LINE < bottom - top ? at(x, y) : null;
    const corners = [top + LINE / 2, bottom - LINE / 2, above, below].flatMap((y) => [at(east, y), at(west, y)]);
    return [inside, at(east, y), at(west, y), at(slid, above), at(slid, below), ...corners];
  }

  /** The first place that covers no door, and if possible no wall. @param {(Rect | null)[]} places */
  best(places) {
    const free = places.filter((place) => place && this.isFree(place, this.doors));
    return free.find((place) => place && this.isFree(place, this.walls)) ?? free[0];
  }

  /** @param {Rect} area @param {Rect[]} alsoTaken */
  isFree(area, alsoTaken = []) {
    const { width, height } = this.world.camera;
    const isInside = area[0] >= 0 && area[1] >= 0 && area[2] <= width && area[3] <= height;
    return isInside && ![this.taken, alsoTaken].some((areas) => areas.some((other) => overlap(area, other)));
  }

  /** @param {string} text @param {Rect} area @param {string} tone */
  label(text, area, tone, indent = 0) {
    const [{ context }, [left, top, right, bottom]] = [this, area];
    Object.assign(context, { fillStyle: colour("paper"), globalAlpha: 0.85 });
    context.fillRect(left, top, right - left, bottom - top);
    context.globalAlpha = 1;
    this.write(text, area, tone, indent);
  }

  /** @param {string} text @param {Rect} area @param {string} tone */
  write(text, area, tone, indent = 0) {
    const [left, top, right, bottom] = area;
    this.context.fillStyle = colour(tone);
    this.context.fillText(text, (left + right) / 2 + indent, (top + bottom) / 2);
    this.taken.push(area);
  }
}
