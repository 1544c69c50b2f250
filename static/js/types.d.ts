// The shapes that the scripts share with each other and with the server. No browser loads this.

// The sheet

export type Value = string | number | boolean | null | undefined | Row | Row[];

/** A sheet, a card or a row of a grid. It holds what was typed, units included. */
export interface Row {
  [field: string]: Value;
}

/** The units and columns last chosen on the page, by the key of their control. */
export type Units = Record<string, string | boolean>;

export interface Chosen {
  borehole: number | null;
  sample: number | null;
  instruments: Record<string, number>;
}

/** Everything that the entry page saves. */
export interface Draft extends Chosen {
  sheet: Row;
  units: Units;
}

// Saving

type Step = "save" | "preview" | "charts" | "compare" | "copy" | "table" | "offers" | "solve";

export interface RunState {
  run: number;
  title: string;
  version: number;
  urls: Record<Step | "page", string>;
}

/** A draft on its way to the server. */
export interface Entry extends RunState {
  /** What the server holds at `version`. */
  base: Draft;
  /** What was typed last. */
  draft: Draft;
  /** What went out in a save whose reply has not come. */
  sent: Draft | null;
}

/** An entry in the browser's storage. */
export interface KeptEntry extends Entry {
  /** When its page last showed that it is open, or 0 once it has closed. */
  aliveAt: number;
  /** The server will not take it, so only its own page tries again. */
  refused?: boolean;
}

/** How a clash ended: with a draft to go on with, or with the address of a copy. */
export type Settlement = { draft: Draft; version: number; base: Draft } | { url: string };

// The server's replies

export interface Refusal {
  message?: string;
  errors?: { message: string }[];
}

export interface Reply<Data> {
  /** 0 if the server could not be reached. */
  status: number;
  /** Null unless the reply is JSON. A refusal has none of the fields of `Data`. */
  data: ((Data | { [Field in keyof Data]?: undefined }) & Refusal) | null;
  text: string;
  location?: string | null;
}

export interface Saved {
  version: number;
}

export interface Comparison {
  version: number;
  theirs: Draft;
  combined: Draft;
  same: boolean;
  html: string;
}

export interface Problem {
  path: string;
  message: string;
  where?: string;
  missing: boolean;
  unused: boolean;
}

export interface Preview {
  problems: Problem[];
  dates: Record<string, string>;
  /** Each conversion of a logger's record in words, by its path. */
  conversions: Record<string, string>;
  notices: string[];
  /** The HTML of each derived cell, by the path of its row. */
  rows?: Record<string, Record<string, string>>;
  result?: string;
  working?: string;
  /** The fingerprint of a result that a job has yet to work out. */
  awaited?: string;
}

export interface Charts {
  html: string;
  whole: boolean;
}

export interface Progress {
  state: string;
  done?: number;
  message?: string;
}

export interface Offers {
  html: string;
  offers: Row[];
  into: string;
  whole: boolean;
}

export interface FilePreview {
  html: string;
  rows?: Row[];
  conversion?: string;
  /** For the server to remember the corrections by, once the rows are used. */
  layout?: string;
  sheet?: Row;
  url?: string;
}

// What the server writes into a page

export interface Choice {
  id: number;
  label: string;
}

export interface Borehole extends Choice {
  values: Row;
}

export interface Sample extends Choice {
  borehole: number;
  description: string;
  grading: Row[];
}

export interface Instrument extends Choice {
  type: string;
  values: Row;
}

export interface EntryState extends RunState {
  draft: Draft;
  boreholes: Borehole[];
  samples: Sample[];
  instruments: Instrument[];
  isAnalysis: boolean;
  fromBorehole: string[];
  fields: string[];
}

/** The name of a choice, and the answers to it for which a field is asked. */
export type When = [choice: string, answers: Value[]];

export interface AidSettings {
  /** The minutes at which readings are usually taken. */
  times: number[];
  repeat: [column: string, usual: string] | null;
  carry: [start: string, end: string] | null;
  steady: When | boolean;
  within: number;
}

export interface Mend {
  label: string;
  set?: Row;
  exclude?: { rows: string; first: number; last: number }[];
  reason?: string;
}

/** A chart's time axis. `left` and `right` are shares of the picture's width. */
export interface TimeAxis {
  log: boolean;
  unit: string;
  low: number;
  high: number;
  first: number;
  last: number;
  left: number;
  right: number;
}

export interface HeadField {
  corners: number[];
  triangles: number[];
  heads: number[];
  mirror: number | null;
  dry: number[][][];
  limits: number[];
  frame: number[];
}

// Between the entry page's modules

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** A live row or list of the sheet. */
export type Holder = Row | Row[];

/** The live object at each path of a sheet that was sent. */
export type Places = Map<string, Holder>;

/** A field of a live object. The name is "" for the whole of it. */
export type Place = [data: Holder | undefined, name: string];

/** Where something is drawn, and the place for words about it. */
export interface Home {
  element: HTMLElement;
  shelf: () => HTMLElement;
  isPaged?: boolean;
}

/** What the boxes and lists of one sheet share. An instrument's form has no run and no import. */
export interface Form {
  sheet: Row;
  units: Units;
  changed: () => void;
  run?: number;
  importTable?: (grid: import("./entry/grid.js").Grid, file?: File) => void;
}

export interface Edit<Data = Row> {
  data: Data;
  name: string;
  before: Value;
  after: Value;
}

export interface MadeMend {
  label: string;
  place?: Place;
  edits: Edit[];
}

export interface ChartActions {
  setWindow: (values: Row) => void;
  keepPoint: (point: Row) => void;
}
