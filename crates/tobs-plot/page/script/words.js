// Times and places, written as the input writes them.

/** @import { Data, Point, Window } from "./data.js" */

const MOST_WINDOWS = 6;

/** @param {number} value @param {number} places */
const decimal = (value, places) =>
  Number(value.toFixed(places))
    .toFixed(places)
    .replace(/\.?0*$/, "");

export class Words {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    const [, day, joint = "", sign, hours, minutes, seconds, zone = ""] =
      /^(?:(\d{4}-\d\d-\d\d)([T ]))?(-?)(\d+):(\d\d):(\d\d)(.*)$/.exec(data.epoch) ?? [];
    this.isNumber = hours === undefined;
    this.date = day === undefined ? null : { midnight: Date.parse(day), joint, zone };
    const clock = (sign ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
    /** The epoch as a number, or in seconds from its midnight. */
    this.epoch = this.isNumber ? Number(data.epoch) : clock;
  }

  /** A date is written only after the first day. @param {number} time */
  time(time, places = this.data.timePlaces) {
    const total = Number((this.epoch + time).toFixed(places));
    if (this.isNumber) return decimal(total, this.data.timePlaces);
    const days = this.date ? Math.floor(total / 86400) : 0;
    const seconds = Math.abs(total - 86400 * days);
    const fields = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
    const clock = fields.map((field) => String(Math.floor(field)).padStart(2, "0")).join(":");
    const exact = clock + decimal(seconds % 1, this.data.timePlaces).slice(1);
    if (!this.date || days === 0) return total < 0 ? `-${exact}` : exact;
    const day = new Date(this.date.midnight + 86400e3 * days).toJSON()?.slice(0, 10) ?? "a far day";
    return day + this.date.joint + exact + this.date.zone;
  }

  /** A time that stands alone. @param {number} time */
  moment(time, places = this.data.timePlaces) {
    return (this.isNumber ? "t = " : "") + this.time(time, places);
  }

  /** @param {number} duration */
  duration(duration) {
    return decimal(duration, this.data.timePlaces) + (this.isNumber ? "" : " s");
  }

  /** @param {number} length */
  length(length) {
    return decimal(length, this.data.lengthPlaces);
  }

  /** @param {Point} point */
  point([x, y]) {
    return `(${this.length(this.data.origin[0] + x)}, ${this.length(this.data.origin[1] + y)})`;
  }

  /** A long schedule is listed from the window that matters at `now`. @param {Window[]} windows @param {number} now */
  windows(windows, now) {
    const ended = windows.filter(([, disappear]) => disappear !== null && disappear < now).length;
    const first = Math.max(0, Math.min(ended, windows.length - MOST_WINDOWS));
    const listed = windows.slice(first, first + MOST_WINDOWS).map((window) => this.window(window));
    return listed.join(", ") + (windows.length > listed.length ? ` and ${windows.length - listed.length} more` : "");
  }

  /** @param {Window} window */
  window([appear, disappear]) {
    if (appear === null) return disappear === null ? "always" : `until ${this.time(disappear)}`;
    if (disappear === null) return `from ${this.time(appear)}`;
    return appear === disappear ? `at ${this.time(appear)}` : `${this.time(appear)} to ${this.time(disappear)}`;
  }
}
