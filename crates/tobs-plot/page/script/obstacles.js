// The obstacles: which exist at a time, which lie under the pointer, and how they look.

/** @import { Data, Piece, Point, Rect, Window } from "./data.js" */
/** @import { Camera } from "./camera.js" */
import { clamp, colour, scratch } from "./dom.js";

/** With more than this many on the screen, the places of absent obstacles would only blur the others. */
const MOST_ABSENT = 3000;
/** A box that is thinner than this, in pixels, has no room for hatching. */
const THIN = 5;
/** A timed obstacle that is narrower than this, in pixels, is a door: a label could hide it. */
const DOOR_WIDTH = 30;

/** @param {Piece} piece @param {number} time */
export const exists = ([, , windows], time) =>
  !windows ||
  windows.some(([from, until]) => time === from || ((from ?? -Infinity) < time && time < (until ?? Infinity)));

/** @param {Rect} area */
const isThick = ([left, top, right, bottom]) => Math.min(right - left, bottom - top) >= THIN;

/** @param {string[]} rows @param {number} tones @param {string} name */
function shadeImage(rows, tones, name) {
  const image = scratch(rows[0]?.length ?? 1, rows.length);
  image.fillStyle = colour(name);
  for (const [y, row] of rows.entries()) {
    for (const [x, digit] of [...row].entries()) {
      image.globalAlpha = Number(digit) / tones;
      image.fillRect(x, y, 1, 1);
    }
  }
  return image.canvas;
}

function hatching() {
  const tile = scratch(8, 8);
  Object.assign(tile, { fillStyle: colour("timed-pale"), strokeStyle: colour("timed"), lineWidth: 2 });
  tile.fillRect(0, 0, 8, 8);
  tile.stroke(new Path2D("M-2 2l4-4M-2 10l12-12M6 10l4-4"));
  return tile.createPattern(tile.canvas, "repeat") ?? colour("timed");
}

/**
 * Fills areas, grown by `margin` and at least `pen` thick. Edges fall on whole pixels, so that neighbours leave no seam.
 * @param {CanvasRenderingContext2D} context @param {Rect[]} areas @param {string | CanvasPattern} style
 */
function fillAreas(context, areas, style, pen = 0, margin = 0) {
  const ratio = devicePixelRatio;
  /** @param {number} from @param {number} to @returns {[number, number]} */
  const extent = (from, to) => {
    const [first, last] = [Math.round((from - margin) * ratio) / ratio, Math.round((to + margin) * ratio) / ratio];
    if (last - first > pen / 2 && to > from) return [first, last - first];
    const size = to === from ? pen : Math.max(to - from, pen / 2);
    return [(from + to - size) / 2, size];
  };
  context.fillStyle = style;
  for (const [left, top, right, bottom] of areas) {
    const [[x, width], [y, height]] = [extent(left, right), extent(top, bottom)];
    context.fillRect(x, y, width, height);
  }
}

/**
 * The outline of areas that do not overlap, without the edges that two of them share. Along any line, it begins or ends
 * at each corner that an odd number of the areas have.
 * @param {Rect[]} areas
 */
function outerEdges(areas) {
  /** @type {(area: Rect) => Point[]} */
  const cornersOf = ([left, top, right, bottom]) =>
    [left, right].flatMap((x) => [top, bottom].map((y) => /** @type {Point} */ ([x, y])));
  const [corners, outline] = [areas.flatMap(cornersOf), new Path2D()];
  const byColumn = corners.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const byRow = corners.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);
  for (const [index, corner] of [...byColumn, ...byRow].entries()) outline[index % 2 ? "lineTo" : "moveTo"](...corner);
  return outline;
}

export class Obstacles {
  hatched = hatching();

  /** @param {Data} data */
  constructor({ obstacles, view }) {
    this.data = obstacles;
    this.covered = new Set(obstacles.covered);
    /** @type {Point} */
    this.corner = [view[0], view[1]];
    const { shades } = obstacles;
    this.shades = shades
      ? [shadeImage(shades.timed, shades.tones, "timed"), shadeImage(shades.permanent, shades.tones, "permanent")]
      : [];
  }

  /** @param {number} obstacle */
  name(obstacle) {
    return this.data.ids[obstacle] ?? `obstacle ${obstacle + 1}`;
  }

  /**
   * The obstacles within `reach` of a point, the nearest first, each with the windows in which it is there.
   * @param {Point} point @param {number} reach
   */
  near([x, y], reach) {
    /** @type {Map<number, { gap: number, windows: Window[] }>} */
    const found = new Map();
    for (const [obstacle, [x1, y1, x2, y2], windows] of this.data.pieces) {
      const gap = Math.max(x1 - x, x - x2, y1 - y, y - y2, 0);
      if (gap > reach) continue;
      const known = found.get(obstacle) ?? { gap, windows: [] };
      found.set(obstacle, { gap: Math.min(gap, known.gap), windows: known.windows.concat(windows ?? [[null, null]]) });
    }
    const nearest = [...found].sort(([, a], [, b]) => a.gap - b.gap);
    const hits = nearest.filter(([, { gap }], rank) => gap === 0 || rank === 0);
    return hits.map(([obstacle, { windows }]) => ({ obstacle, windows: united(windows) }));
  }

  /**
   * Returns the named pieces that it drew, with their areas, and the areas of the doors and the walls.
   * @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} now
   */
  draw(context, camera, now) {
    const { scale, width, height } = camera;
    /** @type {Record<"permanent" | "present" | "absent", Rect[]>} */
    const areas = { permanent: [], present: [], absent: [] };
    /** @type {{ piece: Piece, area: Rect }[]} */
    const named = [];
    /** The pieces of each absent obstacle. @type {Map<number, Rect[]>} */
    const gone = new Map();
    /** @type {Rect[]} */
    const doors = [];
    for (const piece of this.data.pieces) {
      const [left, top, right, bottom] = camera.area(piece[1], scale);
      if (right < 0 || left > width || bottom < 0 || top > height) continue;
      const kind = !piece[2] ? "permanent" : exists(piece, now) ? "present" : "absent";
      if (kind === "absent" && this.covered.has(piece[0])) continue;
      /** @type {Rect} */
      const area = [Math.max(left, -9), Math.max(top, -9), Math.min(right, width + 9), Math.min(bottom, height + 9)];
      areas[kind].push(area);
      if (kind === "absent" && !gone.get(piece[0])?.push(area)) gone.set(piece[0], [area]);
      if (piece[0] in this.data.ids) named.push({ piece, area });
      const isDoor = piece[2] && !this.covered.has(piece[0]) && Math.min(right - left, bottom - top) < DOOR_WIDTH;
      if (isDoor) doors.push([left - 2, top - 2, right + 2, bottom + 2]);
    }
    for (const shade of this.shades) camera.stamp(context, shade, this.corner, this.data.shades?.side ?? 1);
    this.paint(context, areas, [...gone.values()], clamp(1.5 * this.data.pen * scale, 0.3, 4));

    camera.trace(context, this.data.trueLines);
    Object.assign(context, { strokeStyle: colour("muted"), lineWidth: 1 });
    context.setLineDash([6, 3]);
    context.stroke();
    context.setLineDash([]);
    return { named, doors, walls: areas.permanent };
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Record<"permanent" | "present" | "absent", Rect[]>} areas
   * @param {Rect[][]} gone @param {number} pen
   */
  paint(context, { permanent, present, absent }, gone, pen) {
    context.save();
    Object.assign(context, { strokeStyle: colour("timed-dark"), lineWidth: Math.min(1, pen / 3), globalAlpha: 0.8 });
    context.setLineDash([3, 3]);
    for (const pieces of absent.length > MOST_ABSENT ? [] : gone) {
      const isSolid = pieces.every(([left, top, right, bottom]) => left < right && top < bottom);
      if (isSolid && pieces.length > 1) context.stroke(outerEdges(pieces));
      else for (const [left, top, right, bottom] of pieces) context.strokeRect(left, top, right - left, bottom - top);
    }
    context.restore();
    const thick = present.filter(isThick);
    fillAreas(context, thick, colour("timed-dark"), 0, 1);
    fillAreas(context, thick, this.hatched);
    fillAreas(
      context,
      present.filter((area) => !isThick(area)),
      colour("timed"),
      pen,
    );
    fillAreas(context, permanent, colour("permanent"), pen);
  }
}

/** The same times, in order and without overlap. @param {Window[]} windows */
export function united(windows) {
  /** @type {Window[]} */
  const all = [];
  for (const [appear, disappear] of windows.toSorted(([a], [b]) => (a ?? -Infinity) - (b ?? -Infinity))) {
    const last = all.at(-1);
    if (!last || (last[1] ?? Infinity) < (appear ?? -Infinity)) all.push([appear, disappear]);
    else if ((disappear ?? Infinity) > (last[1] ?? Infinity)) last[1] = disappear;
  }
  return all;
}
