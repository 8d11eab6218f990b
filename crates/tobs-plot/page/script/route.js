// One of the stored paths.

/** @import { Cause, Halt, PathData, Point } from "./data.js" */

/** @typedef {{ at: Point, time: number, cause: Cause | undefined }} Waypoint */
/** @typedef {{ at: Point, from: number, until: number, cause: Cause | undefined }} Wait */

/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);

export class Route {
  /** @type {Waypoint[]} */
  waypoints = [];
  /** @type {Wait[]} */
  waits = [];
  length = 0;

  /**
   * @param {PathData} paths @param {number | null} end The last node; with none, the route is empty.
   * @param {Halt[]} halts
   */
  constructor(paths, end, halts = []) {
    /** The dwells, each with the number of its stop. */
    this.rests = halts.flatMap(({ rest }, index) =>
      rest ? [{ from: rest[0], until: rest[1], number: index + 1 }] : [],
    );
    for (let node = paths.nodes[end ?? -1]; node; node = paths.nodes[node[0] ?? -1]) {
      const [, x, y, time, cause = -1] = node;
      this.waypoints.push({ at: [x, y], time, cause: paths.causes[cause] });
    }
    this.waypoints.reverse();
    for (const [index, { at, time, cause }] of this.waypoints.entries()) {
      const before = this.waypoints[index - 1];
      if (!before) continue;
      this.length += distance(before.at, at);
      if (distance(before.at, at) > 0) continue;
      // A dwell is no wait, but one may follow it.
      const from = Math.max(before.time, this.rests.findLast((rest) => rest.from < time)?.until ?? -Infinity);
      if (from < time) this.waits.push({ at, from, until: time, cause });
    }
  }

  get last() {
    return this.waypoints.at(-1);
  }

  /** The points that the robot has passed by `time`; the last is where it is then. @param {number} time */
  until(time) {
    const next = this.waypoints.findIndex((waypoint) => waypoint.time > time);
    const done = this.waypoints.slice(0, next < 0 ? undefined : Math.max(next, 1)).map(({ at }) => at);
    const [from, to] = [this.waypoints[next - 1], this.waypoints[next]];
    if (from && to) {
      const share = (time - from.time) / (to.time - from.time);
      done.push([from.at[0] + share * (to.at[0] - from.at[0]), from.at[1] + share * (to.at[1] - from.at[1])]);
    }
    return done;
  }

  /** @param {number} time */
  restAt(time) {
    return this.rests.find(({ from, until }) => from <= time && time < until);
  }

  /** @param {number} time */
  waitAt(time) {
    return this.waits.find(({ from, until }) => from <= time && time < until);
  }
}

/**
 * The last node of the stored path that ends nearest to a point, in place and in time. Time counts, so that a point
 * beyond a wall does not win.
 * @param {PathData} paths @param {Point} point @param {number} time @param {number} speed
 */
export function nearestEnd(paths, point, time, speed) {
  /** @type {number | null} */
  let best = null;
  let least = Infinity;
  for (const end of paths.ends) {
    const node = paths.nodes[end ?? -1];
    const cost = node ? distance([node[1], node[2]], point) + (speed * Math.abs(node[3] - time)) / 4 : Infinity;
    if (cost < least) [best, least] = [end, cost];
  }
  return best;
}
