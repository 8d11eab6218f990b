// Turns the mouse, fingers and keys on the canvas into moves of the camera, pointing and clicks.

/** @import { Point } from "./data.js" */
/** @import { Camera } from "./camera.js" */
import { clamp, part } from "./dom.js";

/** @typedef {{ changed: () => void, click: () => void, play: () => void }} Actions */

/** A press that moves less than this many pixels is a click. */
const SLACK = 5;
const ZOOM_STEP = 1.6;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Gestures {
  /** Where the pointer is on the canvas. @type {Point | null} */
  pointer = null;
  /** Where each finger or button that is down was last. @type {Map<number, Point>} */
  pressed = new Map();
  dragged = 0;

  /** @param {HTMLCanvasElement} canvas @param {Camera} camera @param {Actions} actions */
  constructor(canvas, camera, actions) {
    this.camera = camera;
    this.actions = actions;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.dragged = this.pressed.size > 0 ? SLACK : 0;
      this.pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    });
    canvas.addEventListener("pointermove", (event) => this.move(event));
    canvas.addEventListener("pointerup", (event) => {
      if (!this.pressed.delete(event.pointerId) || this.dragged >= SLACK) return;
      this.point([event.offsetX, event.offsetY]);
      actions.click();
    });
    canvas.addEventListener("pointercancel", (event) => this.pressed.delete(event.pointerId));
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.point(null));
    canvas.addEventListener("blur", () => this.point(null));
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.addEventListener("keydown", (event) => this.key(event));
    part("zoom-in").addEventListener("click", () => this.zoom(ZOOM_STEP));
    part("zoom-out").addEventListener("click", () => this.zoom(1 / ZOOM_STEP));
    part("fit").addEventListener("click", () => this.fit());
  }

  /** @param {Point | null} place */
  point(place) {
    this.pointer = place;
    this.actions.changed();
  }

  /** @param {number} factor @param {Point} [place] */
  zoom(factor, place) {
    this.camera.magnify(factor, place);
    this.actions.changed();
  }

  fit() {
    this.camera.fit();
    this.actions.changed();
  }

  /** @param {PointerEvent} event */
  move({ pointerId, offsetX: x, offsetY: y }) {
    const from = this.pressed.get(pointerId);
    if (!from) return this.point([x, y]);
    this.pressed.set(pointerId, [x, y]);
    this.dragged += Math.hypot(x - from[0], y - from[1]);
    const other = [...this.pressed].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const [after, before] = [
        Math.hypot(x - other[0], y - other[1]),
        Math.hypot(from[0] - other[0], from[1] - other[1]),
      ];
      this.camera.magnify(Math.max(after, 1) / Math.max(before, 1), [(x + other[0]) / 2, (y + other[1]) / 2]);
    }
    this.camera.pan((x - from[0]) / this.pressed.size, (y - from[1]) / this.pressed.size);
    this.point(null);
  }

  /** @param {WheelEvent} event */
  wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(ZOOM_STEP ** (-pixels / 200), [event.offsetX, event.offsetY]);
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) this.nudge(arrow, event.shiftKey ? 50 : 5);
    else if (event.key === "+" || event.key === "=") this.zoom(ZOOM_STEP, this.pointer ?? undefined);
    else if (event.key === "-") this.zoom(1 / ZOOM_STEP, this.pointer ?? undefined);
    else if (event.key === "0") this.fit();
    else if (event.key === "Enter") this.actions.click();
    else if (event.key === "Escape") this.point(null);
    else if (event.key === " ") this.actions.play();
    else return;
    event.preventDefault();
  }

  /** Moves the pointer; at the edge of the canvas, the scene moves instead. @param {Point} way @param {number} pixels */
  nudge([right, down], pixels) {
    const { width, height } = this.camera;
    const [x, y] = this.pointer ?? [width / 2, height / 2];
    const [wantedX, wantedY] = [x + right * pixels, y + down * pixels];
    /** @type {Point} */
    const place = [clamp(wantedX, 10, width - 10), clamp(wantedY, 10, height - 10)];
    this.camera.pan(place[0] - wantedX, place[1] - wantedY);
    this.point(place);
  }
}
