// Which part of the scene the canvas shows. A place is in CSS pixels of the canvas; a point is in the scene's units.

/** @import { Data, Point, Rect } from "./data.js" */
import { clamp } from "./dom.js";

const BORDER = 14;

export class Camera {
  width = 1;
  height = 1;
  zoom = 1;
  /** @type {Point} */
  centre = [0, 0];

  /** @param {Data} data */
  constructor(data) {
    this.view = data.view;
    /** 1 if y grows downward, and -1 if it grows upward. */
    this.down = data.row0OnTop ? 1 : -1;
    this.fit();
  }

  fit() {
    const [x1, y1, x2, y2] = this.view;
    this.centre = [(x1 + x2) / 2, (y1 + y2) / 2];
    this.zoom = 1;
  }

  /** Pixels for each unit of length. */
  get scale() {
    const [x1, y1, x2, y2] = this.view;
    return this.zoom * Math.min((this.width - 2 * BORDER) / (x2 - x1), (this.height - 2 * BORDER) / (y2 - y1));
  }

  /** @param {Point} point @returns {Point} */
  place([x, y], scale = this.scale) {
    return [this.width / 2 + (x - this.centre[0]) * scale, this.height / 2 + this.down * (y - this.centre[1]) * scale];
  }

  /** @param {Point} place @returns {Point} */
  point([x, y]) {
    const { centre, scale } = this;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] + (this.down * (y - this.height / 2)) / scale];
  }

  /** The left, top, right and bottom of a rectangle. @param {Rect} rect @returns {Rect} */
  area([x1, y1, x2, y2], scale = this.scale) {
    const [[left, a], [right, b]] = [this.place([x1, y1], scale), this.place([x2, y2], scale)];
    return [left, Math.min(a, b), right, Math.max(a, b)];
  }

  /** Drags the scene by so many pixels, as far as keeps it in sight. @param {number} right @param {number} down */
  pan(right, down) {
    const [x, y] = this.point([this.width / 2 - right, this.height / 2 - down]);
    const [x1, y1, x2, y2] = this.view;
    this.centre = [clamp(x, x1, x2), clamp(y, y1, y2)];
  }

  /** Zooms, and keeps what is at `place` there. @param {number} factor @param {Point} place */
  magnify(factor, place = [this.width / 2, this.height / 2]) {
    const point = this.point(place);
    this.zoom = clamp(this.zoom * factor, 0.5, 2000);
    const [x, y] = this.place(point);
    this.pan(place[0] - x, place[1] - y);
  }

  /**
   * Draws an image whose pixels are squares of the scene, with its first row at the least y.
   * @param {CanvasRenderingContext2D} context @param {HTMLCanvasElement} image
   * @param {Point} corner @param {number} side
   */
  stamp(context, image, corner, side, isSmooth = true) {
    context.save();
    context.translate(...this.place(corner));
    context.scale(side * this.scale, this.down * side * this.scale);
    context.imageSmoothingEnabled = isSmooth;
    context.drawImage(image, 0, 0);
    context.restore();
  }

  /** Begins a path through each list of points. @param {CanvasRenderingContext2D} context @param {Point[][]} lines */
  trace(context, lines, isClosed = false) {
    const { scale } = this;
    context.beginPath();
    for (const line of lines) {
      for (const [index, point] of line.entries()) context[index ? "lineTo" : "moveTo"](...this.place(point, scale));
      if (isClosed) context.closePath();
    }
  }
}
