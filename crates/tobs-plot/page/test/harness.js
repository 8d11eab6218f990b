// Runs tobs, and opens the pages that it writes in headless Chromium.

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const places = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("install Chromium, or name it in $CHROMIUM");
}

const binary = process.env.TOBS ?? assert.fail("run cargo xtask browser, or name the tobs binary in $TOBS");
const folder = mkdtempSync(join(tmpdir(), "tobs-page-"));
cpSync(fileURLToPath(new URL("../../../../examples", import.meta.url)), folder, { recursive: true });
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** What tobs prints. It runs among copies of the examples. @param {string} line */
export function tobs(line, exit = 0) {
  const ran = spawnSync(binary, line.split(" "), { cwd: folder, encoding: "utf8", maxBuffer: 1 << 26 });
  assert.equal(ran.status, exit, `tobs ${line}: ${ran.error ?? ran.stderr}`);
  return ran.stdout;
}

/**
 * @typedef {{ x: number, y: number, t: number }} Waypoint
 * @typedef {{ x: number, y: number, from: number, until: number, for: string }} Wait
 * @typedef {{ arrival: number | null, distance: number, waited: number }} Figures
 * @typedef {Figures & { path: Waypoint[], waits: Wait[], stops: { from: number }[] }} Answer
 */

/** @param {string} line @returns {Answer} */
export const ask = (line) => JSON.parse(tobs(`${line} --format json`));

/** @param {string} name @param {object} content */
export const save = (name, content) => writeFileSync(join(folder, name), JSON.stringify(content));

/** @param {string} name @param {string[]} lines */
export const saveLines = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);

/** @param {string} text */
export const numbers = (text) => (text.match(/-?\d+(\.\d+)?/g) ?? []).map(Number);

/**
 * Opens a file. The test fails if the page writes to the console, throws, or asks for anything but itself.
 * @param {TestContext} test @param {string} name @param {BrowserContextOptions} options
 */
export async function open(test, name, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 }, offline: true, ...options });
  const address = pathToFileURL(join(folder, name)).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
  page.on("request", (request) => request.url() === address || faults.push(`request: ${request.url()}`));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return new Viewer(page);
}

/** Uses a page as a person would: it reads only what is shown. */
class Viewer {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  /** Waits until all that was done has been drawn. */
  settle() {
    return this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** @param {string} selector */
  async texts(selector) {
    await this.settle();
    return this.page.locator(selector).filter({ visible: true }).allTextContents();
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.texts(selector)).join("\n");
  }

  /** Moves the slider to so long after the whole second in which the robot leaves. @param {number} time */
  seek(time) {
    return this.page.getByRole("slider").fill(String(Number(time.toFixed(6))));
  }

  async canvas() {
    await this.settle();
    return (await this.page.locator("canvas").boundingBox()) ?? assert.fail("the canvas is not shown");
  }

  /** The point that the tip names at a place of the window. @param {number} x @param {number} y */
  async pointAt(x, y) {
    await this.page.mouse.move(x, y);
    const [pointX = Number.NaN, pointY = Number.NaN] = numbers(await this.text("#tip .point"));
    return { x: pointX, y: pointY };
  }

  /** The place of a point in the window, learnt from the tips at two places. @param {number} x @param {number} y */
  async place(x, y) {
    const box = await this.canvas();
    const [middleX, middleY, reach] = [box.x + box.width / 2, box.y + box.height / 2, box.height / 3];
    const [a, b] = [
      await this.pointAt(middleX - reach, middleY - reach),
      await this.pointAt(middleX + reach, middleY + reach),
    ];
    return {
      x: middleX + reach * ((2 * (x - a.x)) / (b.x - a.x) - 1),
      y: middleY + reach * ((2 * (y - a.y)) / (b.y - a.y) - 1),
    };
  }

  /** @param {number} x @param {number} y */
  async hover(x, y) {
    const place = await this.place(x, y);
    await this.page.mouse.move(place.x, place.y);
    return place;
  }

  /** The text that the canvas draws for one frame, each with its centre. */
  async labels() {
    await this.settle();
    return this.page.evaluate(async () => {
      /** @type {{ text: string, x: number, y: number, width: number }[]} */
      const labels = [];
      const { prototype } = CanvasRenderingContext2D;
      const { fillText } = prototype;
      prototype.fillText = function (text, x, y) {
        labels.push({ text, x, y, width: this.measureText(text).width });
      };
      document.querySelector("#slider")?.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
      prototype.fillText = fillText;
      return labels;
    });
  }

  /** The calls that the canvas gets for one frame, each with its method and its arguments. */
  async calls() {
    await this.settle();
    return this.page.evaluate(async () => {
      /** @type {{ method: string, values: number[] }[]} */
      const calls = [];
      const context = document.querySelector("canvas")?.getContext("2d") ?? {};
      const members = Object.entries(Object.getOwnPropertyDescriptors(CanvasRenderingContext2D.prototype));
      const methods = members.filter(([, { value }]) => typeof value === "function");
      for (const [method, { value }] of methods) {
        Reflect.set(context, method, (/** @type {unknown[]} */ ...values) => {
          calls.push({ method, values: values.map(Number) });
          return value.apply(context, values);
        });
      }
      document.querySelector("#slider")?.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
      for (const [method] of methods) Reflect.deleteProperty(context, method);
      return calls;
    });
  }

  /** Whether the canvas has a colour of the palette within 3 pixels of a point. @param {string} name @param {number} x @param {number} y */
  async shows(name, x, y) {
    const [place, box] = [await this.place(x, y), await this.canvas()];
    await this.page.mouse.move(0, 0);
    await this.settle();
    const corner = { left: Math.round(place.x - box.x) - 3, top: Math.round(place.y - box.y) - 3 };
    return this.page.locator("canvas").evaluate(
      (/** @type {HTMLCanvasElement} */ canvas, { name, left, top }) => {
        // Reading the canvas itself more than once would make Chromium print a warning.
        const copy = new OffscreenCanvas(7, 7).getContext("2d");
        copy?.drawImage(canvas, -left, -top);
        const hex = Array.from(copy?.getImageData(0, 0, 7, 7).data ?? [], (byte) => byte.toString(16).padStart(2, "0"));
        const wanted = `${getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().slice(1)}ff`;
        return hex.join("").match(/.{8}/g)?.includes(wanted) ?? false;
      },
      { name, ...corner },
    );
  }
}
