// What src/page writes into the page. Lengths count from `origin`, and times from `epoch`.

export type Point = [x: number, y: number];
export type Rect = [x1: number, y1: number, x2: number, y2: number];
/** `null` is an open end. */
export type Window = [appear: number | null, disappear: number | null];

export interface Data {
  title: string;
  caption: string;
  notes: string[];
  origin: Point;
  /** A whole second, spelled as the input spells times: a number, a clock time or a date. */
  epoch: string;
  timePlaces: number;
  lengthPlaces: number;
  view: Rect;
  bounds: Rect | null;
  row0OnTop: boolean;
  isGrid: boolean;
  isInMetres: boolean;
  robot: [width: number, height: number];
  clearance: number;
  speed: number;
  span: [from: number, until: number];
  /** The time at which the page opens. */
  moment: number;
  start: Point | null;
  goal: Point | null;
  otherGoals: Point[];
  halts: Halt[];
  deadline: number | null;
  /** That of a fleet has no text: the caption tells it. */
  fault: { at: Point; time: number; text: string; cause: number | null } | null;
  obstacles: ObstacleData;
  crowds: CrowdData[];
  arrivals: ArrivalData | null;
  wavefront: WavefrontData | null;
  paths: PathData;
}

/** A stop of the trip. `rest` is its dwell, which a trip that fails does not have. */
export interface Halt {
  at: Point;
  rest: [from: number, until: number] | null;
  text: string;
}

/** A piece without windows is permanent. */
export type Piece = [obstacle: number, rect: Rect, windows?: Window[]];

export interface ObstacleData {
  pieces: Piece[];
  ids: Record<number, string>;
  /** The obstacles whose pieces are a cover. */
  covered: number[];
  trueLines: Point[][];
  /** The width of a wall. */
  pen: number;
  /** What was left out: a digit from 0 to `tones` for each square, in rows from the view's least corner. */
  shades: { side: number; tones: number; permanent: string[]; timed: string[] } | null;
}

/** The robots of a fleet, or else the agents of a plan. */
export interface CrowdData {
  isFleet: boolean;
  /** Whether each member has its route and its name shown, and its own colour. */
  isFew: boolean;
  colours: string[];
  members: MoverData[];
}

export interface MoverData {
  name: string;
  size: [width: number, height: number];
  /** Its last waypoint, unless it has no plan. */
  goal: Point;
  /** The x, y and time of each waypoint, less those of the one before. */
  steps: number[];
  /** Whether the answer names it. */
  isSingledOut?: boolean;
}

export interface Lattice {
  first: Point;
  step: number;
  columns: number;
  rows: number;
}

export interface ArrivalData {
  lattice: Lattice;
  /** Row by row. Within a run, each time is `slope` steps of travel after the one before. */
  runs: [count: number, first: number | null, slope: number][];
  /** Only a map has bands. */
  bands: { levels: number[]; colours: string[]; edges: Point[][] } | null;
}

export type Event = [x: number, y: number, time: number];

/** One rectangle of a wavelet. A comb has several, and so has a wavelet inside a solid. */
export interface Wavelet {
  kind: "point" | "strip" | "flank" | "beam" | "comb" | "inside";
  source: Event;
  heading: Point;
  region: Rect;
  /** The convex polygons in which it is the first to arrive. Their corners run anticlockwise. */
  cells: Event[][];
}

export interface WavefrontData {
  wavelets: Wavelet[];
  corners: Event[];
  /** `contact` is a stop point or a stop segment, which is reached at `time`. */
  stops: { from: Event; contact: Rect; time: number }[];
  releases: { heading: Point; time: number; stretches: Rect[] }[];
}

export interface Cause {
  /** Obstacles of one family share a row of the timeline. */
  family: number;
  name: string;
  windows: Window[];
}

export interface PathData {
  /** `cause` is that of the wait which ends at the node. */
  nodes: [before: number | null, x: number, y: number, time: number, cause?: number][];
  causes: Cause[];
  shown: number | null;
  lattice: Lattice | null;
  /** The last node of the path to each point of the lattice. */
  ends: (number | null)[];
}
