// The paper's wavefront: its wavelets and its events at one time, and what can be said of them.

/** @import { Data, Event, Point, Rect, WavefrontData, Wavelet } from "./data.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Words } from "./words.js" */
import { colour } from "./dom.js";

/** The name of each kind of wavelet, and its colour in the palette. */
const KINDS = {
  point: { name: "point wavelet", tone: "point" },
  strip: { name: "point wavelet (strip)", tone: "point" },
  flank: { name: "point wavelet (flank)", tone: "point" },
  beam: { name: "segment wavelet (beam)", tone: "beam" },
  comb: { name: "segment wavelet (comb)", tone: "comb" },
  inside: { name: "wavelet inside a solid", tone: "inside" },
};
const MOST_TOLD = 3;

/** @param {Event} event @returns {Point} */
const placeOf = ([x, y]) => [x, y];

/** @param {Rect} rect @returns {[Point, Point]} */
const endsOf = ([x1, y1, x2, y2]) => [
  [x1, y1],
  [x2, y2],
];

/** @param {Rect} rect */
const isPoint = ([x1, y1, x2, y2]) => x1 === x2 && y1 === y2;

/** The part of a cell that is swept by `now`, and the ends of the front in it. @param {Event[]} cell @param {number} now */
function sweep(cell, now) {
  /** @type {Record<"swept" | "front", Point[]>} */
  const { swept, front } = { swept: [], front: [] };
  for (const [index, [x, y, time]] of cell.entries()) {
    const [nextX, nextY, nextTime] = cell[(index + 1) % cell.length] ?? [x, y, time];
    if (time < now) swept.push([x, y]);
    if (time < now === nextTime < now) continue;
    const share = (now - time) / (nextTime - time);
    for (const points of [swept, front]) points.push([x + share * (nextX - x), y + share * (nextY - y)]);
  }
  return { swept, front };
}

/** Whether a convex cell, whose corners run anticlockwise, holds a point. @param {Event[]} cell @param {Point} point */
const holds = (cell, [x, y]) =>
  cell.every(([fromX, fromY], index) => {
    const [toX, toY] = cell[(index + 1) % cell.length] ?? [fromX, fromY];
    return (toX - fromX) * (y - fromY) >= (toY - fromY) * (x - fromX);
  });

export class Wavefront {
  /** @param {Data} data @param {WavefrontData} wavefront @param {Words} words */
  constructor(data, wavefront, words) {
    this.data = data;
    this.wavefront = wavefront;
    this.words = words;
    /** @param {Rect} rect */
    const stretch = (rect) =>
      endsOf(rect)
        .map((end) => words.point(end))
        .join(" to ");
    /** What happens, in order of time. */
    this.events = [
      ...wavefront.corners.map((corner) => ({ time: corner[2], text: `Labels ${words.point(placeOf(corner))}.` })),
      ...wavefront.releases.map(({ time, heading, stretches }) => ({
        time,
        text: `Releases ${stretches.map(stretch).join(" and ")} to the ${this.compass(heading)}.`,
      })),
      ...wavefront.stops
        .filter(({ contact }) => !isPoint(contact))
        .map(({ time, contact }) => ({ time, text: `Stops at the segment ${stretch(contact)}.` })),
    ]
      .filter(({ time }) => time <= data.span[1])
      .sort((a, b) => a.time - b.time);
  }

  /** @param {Point} heading */
  compass([x, y]) {
    const up = this.data.row0OnTop ? -y : y;
    return [["south", "", "north"][up + 1], ["west", "", "east"][x + 1]].filter(Boolean).join("-");
  }

  /** The time of the next event (1) or of the one before (-1), or else an end of the span. @param {number} now @param {1 | -1} way */
  step(now, way) {
    if (way > 0) return this.events.find(({ time }) => time > now)?.time ?? this.data.span[1];
    return this.events.findLast(({ time }) => time < now)?.time ?? this.data.span[0];
  }

  /** The events that are due just now, or else the count of labelled corners. @param {number} now */
  state(now) {
    const due = this.events.filter(({ time }) => time === now).map(({ text }) => text);
    const { corners } = this.wavefront;
    if (due.length > MOST_TOLD) return `${due.slice(0, MOST_TOLD).join(" ")} And ${due.length - MOST_TOLD} more.`;
    return due.join(" ") || `Labelled corners: ${corners.filter(([, , time]) => time <= now).length}.`;
  }

  /** The wavelet that reaches a point first. @param {Point} point */
  first(point) {
    return this.wavefront.wavelets.findLast(({ cells }) => cells.some((cell) => holds(cell, point)));
  }

  /** When a wavelet passes a point. @param {Wavelet} wavelet @param {Point} point */
  arrival({ cells, heading }, [x, y]) {
    const [cornerX, cornerY, time] = cells[0]?.[0] ?? [x, y, Number.NaN];
    return time + (heading[0] * (x - cornerX) + heading[1] * (y - cornerY)) / this.data.speed;
  }

  /** A wavelet's name, and where it comes from. @param {Wavelet} wavelet */
  describe({ kind, heading, source }) {
    const from = KINDS[kind].tone === "point" ? `from ${this.words.point(placeOf(source))}` : "set off";
    return { name: KINDS[kind].name, origin: `${this.compass(heading)}, ${from} at ${this.words.time(source[2])}` };
  }

  /** Which entries of the legend it needs. */
  keys() {
    const { wavelets, corners, stops, releases } = this.wavefront;
    const tones = new Set(wavelets.map(({ kind }) => KINDS[kind].tone));
    const hasRays = stops.some(({ contact }) => isPoint(contact));
    const hasSegments = stops.some(({ contact }) => !isPoint(contact));
    const others = {
      corner: corners.length,
      ray: hasRays,
      stop: hasRays,
      segment: hasSegments,
      release: releases.length,
    };
    return [...tones, ...Object.entries(others).flatMap(([key, isNeeded]) => (isNeeded ? [key] : []))];
  }

  /** The ground that has been swept. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} now */
  drawGround(context, camera, now) {
    for (const { kind, cells } of this.wavefront.wavelets) {
      const swept = cells.map((cell) => sweep(cell, now).swept);
      camera.trace(context, swept, true);
      context.fillStyle = colour(`${KINDS[kind].tone}-ground`);
      context.fill();
    }
  }

  /**
   * The front and the events, and the search region of the wavelet under the pointer.
   * @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} now @param {Point | null} pointer
   */
  drawFront(context, camera, now, pointer) {
    /** @type {(lines: Point[][], tone: string, lineWidth: number, dashes?: number[]) => void} */
    const stroke = (lines, tone, lineWidth, dashes = []) => {
      camera.trace(context, lines);
      Object.assign(context, { strokeStyle: colour(tone), lineWidth });
      context.setLineDash(dashes);
      context.stroke();
      context.setLineDash([]);
    };
    const { wavelets, stops, releases } = this.wavefront;
    const released = releases.filter(({ time }) => time <= now).flatMap(({ stretches }) => stretches.map(endsOf));
    stroke(released, "beam", 5, [2, 2]);
    for (const { kind, heading, cells } of wavelets) {
      const front = cells.map((cell) => sweep(cell, now).front);
      stroke(front, KINDS[kind].tone, heading.includes(0) ? 4.5 : 2.5);
    }
    const flying = stops.filter(({ from, contact, time }) => isPoint(contact) && from[2] <= now && now < time);
    const rays = flying.map(({ from, contact }) => [placeOf(from), endsOf(contact)[0]]);
    stroke(rays, "muted", 1, [4, 3]);
    const stopped = stops.filter(({ time }) => time <= now).map(({ contact }) => endsOf(contact));
    stroke(stopped, "stop", 5);
    this.drawSigns(context, camera, now);

    const chosen = pointer && this.first(pointer);
    if (!chosen) return;
    const [left, top, right, bottom] = camera.area(chosen.region);
    Object.assign(context, { strokeStyle: colour("ink"), lineWidth: 1.5 });
    context.strokeRect(left, top, right - left, bottom - top);
  }

  /** Stop points and labelled corners. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} now */
  drawSigns(context, camera, now) {
    Object.assign(context, { strokeStyle: colour("stop"), lineWidth: 2 });
    for (const { from, contact } of this.wavefront.stops) {
      if (!isPoint(contact) || from[2] > now) continue;
      const [x, y] = camera.place(endsOf(contact)[0]);
      context.stroke(new Path2D(`M${x - 4} ${y - 4}l8 8m-8 0l8-8`));
    }
    context.fillStyle = colour("ink");
    for (const { place } of this.labelled(camera, now)) context.fillRect(place[0] - 3.5, place[1] - 3.5, 7, 7);
  }

  /** The corners on the canvas that are labelled by `now`. @param {Camera} camera @param {number} now */
  labelled(camera, now) {
    return this.wavefront.corners
      .filter(([, , time]) => time <= now)
      .map((corner) => ({ place: camera.place(placeOf(corner)), time: corner[2] }))
      .filter(({ place: [x, y] }) => x >= 0 && y >= 0 && x <= camera.width && y <= camera.height);
  }
}
