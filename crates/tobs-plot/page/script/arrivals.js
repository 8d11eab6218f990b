// The earliest arrival at each point of a lattice, and the picture of what is reached by a time.

/** @import { ArrivalData, Data, Point } from "./data.js" */
/** @import { Camera } from "./camera.js" */
import { colour, scratch } from "./dom.js";

/** An opaque pixel as `ImageData` holds it. @param {string} hex */
function pixel(hex) {
  const channels = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.from([...channels, 255]).buffer)[0] ?? 0;
}

export class Arrivals {
  /** The time that `image` shows. */
  painted = Number.NaN;

  /** @param {Data} data @param {ArrivalData} arrivals */
  constructor(data, { lattice, runs, bands }) {
    this.data = data;
    this.lattice = lattice;
    this.bands = bands;
    /** The time from one point to the next. */
    this.tick = lattice.step / data.speed;
    this.times = new Float64Array(lattice.columns * lattice.rows);
    let next = 0;
    for (const [count, first, slope] of runs) {
      for (let step = 0; step < count; step++) this.times[next++] = (first ?? Infinity) + slope * step * this.tick;
    }
    this.image = scratch(lattice.columns, lattice.rows);
    this.pixels = this.image.createImageData(lattice.columns, lattice.rows);
    const tones = (bands?.colours ?? [colour("reached")]).map(pixel);
    const levels = [...(bands?.levels ?? []), Infinity];
    this.colours = Uint32Array.from(this.times, (time) => tones[levels.findIndex((level) => time < level)] ?? 0);
  }

  /** The nearest point of the lattice and its arrival, which is infinite if there is none. @param {Point} point */
  near([x, y]) {
    const { first, step, columns, rows } = this.lattice;
    const [column, row] = [Math.round((x - first[0]) / step), Math.round((y - first[1]) / step)];
    if (column < 0 || column >= columns || row < 0 || row >= rows) return null;
    /** @type {Point} */
    const at = [first[0] + column * step, first[1] + row * step];
    return { at, time: this.times[row * columns + column] ?? Infinity };
  }

  /** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} now */
  draw(context, camera, now) {
    // A map at the end of its slider also shows the few corners that are reached later still.
    const time = this.bands && now >= this.data.span[1] ? Number.MAX_VALUE : now;
    if (time !== this.painted) this.paint(time);
    const { first, step, columns, rows } = this.lattice;
    const isSmooth = !this.data.isGrid || Math.max(columns, rows) > (camera.zoom * camera.width) / 2;
    camera.stamp(context, this.image.canvas, [first[0] - step / 2, first[1] - step / 2], step, isSmooth);
    if (!this.bands) return;
    camera.trace(context, this.bands.edges, true);
    Object.assign(context, { strokeStyle: colour("paper"), lineWidth: 1 });
    context.stroke();
  }

  /** @param {number} now */
  paint(now) {
    const { times, colours, lattice } = this;
    const pixels = new Uint32Array(this.pixels.data.buffer);
    const front = pixel(colour(this.bands ? "path" : "front"));
    const behind = now - this.tick * Math.max(1, Math.max(lattice.columns, lattice.rows) / 120);
    for (let index = 0; index < times.length; index++) {
      const time = times[index] ?? Infinity;
      pixels[index] = time > now ? 0 : time > behind ? front : (colours[index] ?? 0);
    }
    this.image.putImageData(this.pixels, 0, 0);
    this.painted = now;
  }
}
