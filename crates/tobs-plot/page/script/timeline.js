// The rows under the slider: when the robot moves and waits, and the windows of the obstacles that it meets.

/** @import { Cause, Data, Window } from "./data.js" */
/** @import { Mover } from "./mover.js" */
/** @import { Route } from "./route.js" */
/** @import { Words } from "./words.js" */
import { clamp, make, part } from "./dom.js";
import { united } from "./obstacles.js";

const MOST_ROWS = 100;

export class Timeline {
  /** @param {Data} data @param {Words} words @param {(time: number) => void} seek */
  constructor(data, words, seek) {
    this.data = data;
    this.words = words;
    this.seek = seek;
  }

  /** How much of the span has passed at `time`, in percent. @param {number} time */
  percent(time) {
    const [from, until] = this.data.span;
    return clamp((100 * (time - from)) / (until - from), 0, 100);
  }

  /** @param {number} now */
  point(now) {
    part("rows").style.setProperty("--now", `${this.percent(now)}%`);
  }

  /** @param {Route} route */
  show(route) {
    part("rows").replaceChildren();
    if (!route.last) return;
    const moving = this.bars([[route.waypoints[0]?.time ?? null, route.last.time]], "move");
    this.row("robot", [
      ...moving,
      ...this.bars(
        route.waits.map(({ from, until }) => [from, until]),
        "wait",
      ),
      ...route.rests.flatMap(({ from, until, number }) =>
        this.bars([[from, until]], "halt").map((bar) => Object.assign(bar, { textContent: String(number) })),
      ),
    ]);

    /** @type {Map<number, Cause>} */
    const met = new Map();
    for (const cause of [
      this.data.paths.causes[this.data.fault?.cause ?? -1],
      ...route.waits.map((wait) => wait.cause),
    ]) {
      if (!cause) continue;
      const { name, windows } = met.get(cause.family) ?? cause;
      met.set(cause.family, { ...cause, name, windows: united([...windows, ...cause.windows]) });
    }
    for (const { name, windows } of [...met.values()].slice(0, MOST_ROWS)) this.row(name, this.bars(windows, "window"));
    if (met.size > MOST_ROWS) part("rows").append(make("span", "name", `and ${met.size - MOST_ROWS} more`));
  }

  /** A row for each of these robots of a fleet. @param {Mover[]} robots */
  showRobots(robots) {
    part("rows").replaceChildren();
    for (const { name, colour, depart, arrival, waits } of robots) {
      const moving = this.bars([[depart, arrival]], "move");
      for (const bar of moving) bar.style.background = colour ?? "";
      this.row(name, [...moving, ...waits.flatMap(({ from, until }) => this.bars([[from, until]], "wait"))]);
    }
  }

  /** @param {Window[]} windows @param {string} kind */
  bars(windows, kind) {
    const [from, until] = this.data.span;
    const inSpan = windows.filter(([appear, disappear]) => (appear ?? from) <= until && (disappear ?? until) >= from);
    return inSpan.map((window) => {
      const bar = Object.assign(make("div", `bar ${kind}`), { title: this.words.window(window) });
      const [left, right] = [this.percent(window[0] ?? from), this.percent(window[1] ?? until)];
      Object.assign(bar.style, { left: `${left}%`, width: `${right - left}%` });
      return bar;
    });
  }

  /** @param {string} name @param {HTMLElement[]} bars */
  row(name, bars) {
    const [lane, [from, until]] = [make("div", "lane"), this.data.span];
    lane.append(...bars);
    lane.addEventListener("click", (event) => {
      const { left, width } = lane.getBoundingClientRect();
      this.seek(from + ((until - from) * (event.clientX - left)) / width);
    });
    part("rows").append(Object.assign(make("span", "name", name), { title: name }), lane);
  }
}

/** The key to a map's colours. Labels that would touch are left out. @param {Data} data @param {Words} words */
export function showBands(data, words) {
  const bands = data.arrivals?.bands;
  if (!bands) return;
  part("bands").hidden = false;
  const labels = bands.levels.map((level) => words.time(level));
  const widest = 7.5 * Math.max(...labels.map((label) => label.length)) + 8;
  const every = Math.ceil((widest * bands.colours.length) / part("bands").clientWidth);
  const cells = bands.colours.map((tone, band) => {
    const cell = make("div", "");
    cell.style.borderColor = tone;
    cell.append(make("span", "", band % every === 0 ? labels[band - 1] : ""));
    return cell;
  });
  part("bands").replaceChildren(...cells);
}
