// A robot of a fleet, or an agent of a plan: where it is at a time, and its figures.

/** @import { Data, MoverData, Point } from "./data.js" */
/** @import { Words } from "./words.js" */

/** @typedef {"moving" | "waiting" | "arrived"} Activity */

/** The running sums of every third step, without the noise of adding floats. @param {number[]} steps @param {number} first @param {number} places */
function sums(steps, first, places) {
  const [values, unit] = [new Float64Array(steps.length / 3), 10 ** places];
  for (let index = 0, sum = 0; index < values.length; index++) {
    sum = Math.round((sum + (steps[3 * index + first] ?? 0)) * unit) / unit;
    values[index] = sum;
  }
  return values;
}

export class Mover {
  /** Where it is at the time that it was last moved to. @type {Point} */
  at = [0, 0];
  /** @type {Activity} */
  activity = "waiting";

  /** @param {Data} data @param {MoverData} mover @param {string | undefined} colour Its own, if it is one of a few. */
  constructor(data, { name, size, goal, steps, isSingledOut = false }, colour) {
    this.name = name;
    this.size = size;
    this.goal = goal;
    this.colour = colour;
    this.isSingledOut = isSingledOut;
    this.xs = sums(steps, 0, data.lengthPlaces);
    this.ys = sums(steps, 1, data.lengthPlaces);
    this.times = sums(steps, 2, data.timePlaces);
    this.depart = this.time(0);
    this.arrival = this.time(this.times.length - 1);
    const [x, y] = this.point(this.times.length - 1);
    this.hasPlan = Math.abs(x - goal[0]) + Math.abs(y - goal[1]) < 10 ** -data.lengthPlaces / 2;
  }

  /** @param {number} index @returns {Point} */
  point(index) {
    return [this.xs[index] ?? 0, this.ys[index] ?? 0];
  }

  /** @param {number} index */
  time(index) {
    return this.times[index] ?? 0;
  }

  /** It finds the leg by halves, so a frame costs little more for a longer route. @param {number} now */
  moveTo(now) {
    let [next, end] = [0, this.times.length];
    while (next < end) {
      const middle = (next + end) >> 1;
      if (this.time(middle) <= now) next = middle + 1;
      else end = middle;
    }
    const [from, to] = [Math.max(next - 1, 0), Math.min(next, this.times.length - 1)];
    const [[x1, y1], [x2, y2], duration] = [this.point(from), this.point(to), this.time(to) - this.time(from)];
    const share = duration > 0 ? (now - this.time(from)) / duration : 0;
    this.at = [x1 + share * (x2 - x1), y1 + share * (y2 - y1)];
    this.activity = now >= this.arrival && this.hasPlan ? "arrived" : x1 === x2 && y1 === y2 ? "waiting" : "moving";
  }

  get route() {
    return Array.from(this.times, (_, index) => this.point(index));
  }

  get legs() {
    return this.route.slice(1).map(([x, y], index) => {
      const [fromX, fromY] = this.point(index);
      return { length: Math.abs(x - fromX) + Math.abs(y - fromY), from: this.time(index), until: this.time(index + 1) };
    });
  }

  get waits() {
    return this.legs.filter(({ length }) => length === 0);
  }

  /** Its job, and how the plan does it. @param {Words} words */
  figures(words) {
    const job = `${words.point(this.point(0))} to ${words.point(this.goal)}`;
    if (!this.hasPlan) return `${job}: no plan`;
    const length = this.legs.reduce((sum, { length }) => sum + length, 0);
    const waited = this.waits.reduce((sum, { from, until }) => sum + until - from, 0);
    const times = `leaves at ${words.time(this.depart)}, arrives at ${words.time(this.arrival)}`;
    return `${job}: ${times}, distance ${words.length(length)}, waited ${words.duration(waited)}`;
  }
}
