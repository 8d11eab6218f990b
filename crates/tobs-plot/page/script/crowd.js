// All robots of a fleet, or all agents of a plan: which is under the pointer, and how they look.

/** @import { CrowdData, Data, Point, Rect } from "./data.js" */
/** @import { Camera } from "./camera.js" */
import { colour } from "./dom.js";
import { Mover } from "./mover.js";

/** The least side of a body in pixels: of one that stands out, and of the others. */
const LEAST_SIDES = { lone: 9, crowded: 3 };
/** The colour of a robot that has none of its own. */
const ACTIVITY_COLOURS = { moving: "path", waiting: "wait", arrived: "parked" };

export class Crowd {
  /** The bodies on the canvas. @type {{ mover: Mover, area: Rect }[]} */
  bodies = [];

  /** @param {Data} data @param {CrowdData} crowd */
  constructor(data, { isFleet, isFew, colours, members }) {
    this.isFleet = isFleet;
    this.isFew = isFew;
    this.members = members.map((member, index) => new Mover(data, member, colours[index]));
    /** Those whose routes and names are always shown. */
    this.lone = new Set(this.members.filter((mover) => isFew || mover.isSingledOut));
  }

  /** @param {Camera} camera @param {number} now */
  moveTo(camera, now) {
    const { scale, width, height } = camera;
    this.bodies = [];
    for (const mover of this.members) {
      mover.moveTo(now);
      if (!this.isFleet && now < mover.depart) continue;
      const [[x, y], least] = [camera.place(mover.at, scale), LEAST_SIDES[this.lone.has(mover) ? "lone" : "crowded"]];
      const [across, up] = [Math.max(least, mover.size[0] * scale) / 2, Math.max(least, mover.size[1] * scale) / 2];
      if (x + across < 0 || x - across > width || y + up < 0 || y - up > height) continue;
      this.bodies.push({ mover, area: [x - across, y - up, x + across, y + up] });
    }
  }

  /** The mover whose centre is nearest, of those within `reach` pixels of a place. @param {Point} place @param {number} reach */
  near([x, y], reach) {
    /** @type {Mover | undefined} */
    let nearest;
    let least = Infinity;
    for (const { mover, area } of this.bodies) {
      const [left, top, right, bottom] = area;
      if (Math.max(left - x, x - right, top - y, y - bottom) > reach) continue;
      const gap = Math.hypot((left + right) / 2 - x, (top + bottom) / 2 - y);
      if (gap < least) [nearest, least] = [mover, gap];
    }
    return nearest;
  }

  /** The colour of a mover's route and name. @param {Mover} mover */
  colourOf(mover) {
    if (!this.isFleet) return colour("timed-dark");
    return mover.isSingledOut ? colour("fault") : (mover.colour ?? colour("ink"));
  }

  /** @param {Mover} mover */
  fillOf(mover) {
    if (!this.isFleet) return colour("timed");
    return this.lone.has(mover) ? this.colourOf(mover) : colour(ACTIVITY_COLOURS[mover.activity]);
  }

  /** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Mover[]} picked Those that the user picks out. */
  draw(context, camera, picked) {
    for (const mover of this.lone) this.route(context, camera, mover, false);
    let fill = "";
    for (const { mover, area } of this.bodies) {
      const [[left, top, right, bottom], wanted] = [area, this.fillOf(mover)];
      // The canvas parses each colour that it is given.
      if (wanted !== fill) context.fillStyle = fill = wanted;
      // A gap keeps neighbours apart, if they are large enough to spare it.
      const gap = right - left > 6 ? 0.5 : 0;
      context.fillRect(left + gap, top + gap, right - left - 2 * gap, bottom - top - 2 * gap);
    }
    for (const mover of picked.filter((mover) => this.members.includes(mover)))
      this.route(context, camera, mover, true);
    Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 2 });
    for (const { area } of this.bodies.filter(({ mover }) => picked.includes(mover))) {
      context.strokeRect(area[0] - 2, area[1] - 2, area[2] - area[0] + 4, area[3] - area[1] + 4);
    }
  }

  /** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Mover} mover @param {boolean} isBold */
  route(context, camera, mover, isBold) {
    const tone = this.colourOf(mover);
    camera.trace(context, [mover.route]);
    if (isBold) Object.assign(context, { strokeStyle: colour("paper"), lineWidth: 5 }).stroke();
    context.setLineDash(isBold ? [] : [4, 3]);
    Object.assign(context, { strokeStyle: tone, fillStyle: tone, lineWidth: isBold ? 2.5 : 1.3 }).stroke();
    context.setLineDash([]);
    if (!this.isFleet) return;
    const [x, y] = camera.place(mover.goal);
    context.fill(new Path2D(`M${x} ${y - 7}l7 7l-7 7l-7-7z`));
  }

  /** What the robots do, at the time that they were last moved to. */
  state() {
    const counts = { moving: 0, waiting: 0, arrived: 0 };
    for (const { activity } of this.members) counts[activity]++;
    return `Moving: ${counts.moving}. Waiting: ${counts.waiting}. Arrived: ${counts.arrived}.`;
  }
}
