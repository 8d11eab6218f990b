// The time that is shown: the slider, and playing.

/** @import { Data } from "./data.js" */
import { clamp, element, part } from "./dom.js";

/** How long the whole span takes to play at the usual pace. */
const MILLISECONDS = 14000;

export class Player {
  slider = element("slider", HTMLInputElement);
  /** The frame that is asked for while playing. @type {number | null} */
  frame = null;

  /** @param {Data} data @param {() => void} changed */
  constructor({ span, moment }, changed) {
    this.span = span;
    this.now = moment;
    this.changed = changed;
    Object.assign(this.slider, { min: span[0], max: span[1], value: moment });
    this.slider.addEventListener("input", () => this.seek(this.slider.valueAsNumber));
    part("play").addEventListener("click", () => this.toggle());
  }

  get isPlaying() {
    return this.frame !== null;
  }

  /** @param {number} time */
  seek(time) {
    this.now = clamp(time, ...this.span);
    this.slider.valueAsNumber = this.now;
    this.changed();
  }

  /** @param {number} time */
  stopAt(time) {
    if (this.isPlaying) this.toggle();
    this.seek(time);
  }

  toggle() {
    if (this.frame !== null) {
      cancelAnimationFrame(this.frame);
      this.frame = null;
    } else {
      if (this.now >= this.span[1]) this.seek(this.span[0]);
      this.advance(performance.now());
    }
    part("play").textContent = this.isPlaying ? "Pause" : "Play";
    this.changed();
  }

  /** @param {number} before When the last frame was drawn. */
  advance(before) {
    this.frame = requestAnimationFrame((clock) => {
      // No frames come while the tab is hidden; that time is not played.
      const share = (clamp(clock - before, 0, 500) * Number(element("pace", HTMLSelectElement).value)) / MILLISECONDS;
      this.seek(this.now + share * (this.span[1] - this.span[0]));
      if (this.now < this.span[1]) this.advance(clock);
      else this.toggle();
    });
  }
}
