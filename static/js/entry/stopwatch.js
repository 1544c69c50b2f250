// Fills a grid's time column: one interval for each trial, or the time elapsed at each reading.
// It keeps its start in the browser, so a reload or an overnight test does not stop it.

import { dataOf, query, targetOf } from "../dom.js";
import { isBlank, localDigits } from "./values.js";

/** @import { Row } from "../types.js" */
/** @import { Grid } from "./grid.js" */

/**
 * @param {string} number
 * @param {number} width
 */
const pad = (number, width) => String(number).padStart(width, "0");

/** @param {number} tenths */
function minutesAndSeconds(tenths) {
  return `${Math.floor(tenths / 600)}:${pad(((tenths % 600) / 10).toFixed(1), 4)}`;
}

/**
 * By the list of rows that each fills, since cards can be renumbered.
 * @type {Map<Row[], Stopwatch>}
 */
const watches = new Map();
/** @type {Record<string, number>} */
let stored = {};

/** @param {number} [run] */
const keyOf = (run) => `tarava:${document.body.dataset.installation}:stopwatches:${run}`;

/**
 * Call before drawing a newly loaded sheet.
 * @param {number} run
 */
export function recallWatches(run) {
  watches.clear();
  try {
    stored = JSON.parse(localStorage.getItem(keyOf(run)) ?? "null") ?? {};
  } catch {
    stored = {};
  }
}

/** @param {number} [run] */
export function rememberWatches(run) {
  stored = {};
  const running = [...watches.values()].filter(
    (watch) => watch.startedAt && watch.grid.element.isConnected,
  );
  const starts = Object.fromEntries(running.map((watch) => [watch.grid.path, watch.startedAt]));
  try {
    if (running.length) localStorage.setItem(keyOf(run), JSON.stringify(starts));
    else localStorage.removeItem(keyOf(run));
  } catch {
    // They still run for as long as the page is open.
  }
}

export class Stopwatch {
  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    this.column = dataOf(grid.element, "timed");
    this.isInterval = grid.element.dataset.timing === "interval";
    const earlier = watches.get(grid.rows);
    /** @type {number | null | undefined} */
    this.startedAt = earlier ? earlier.startedAt : stored[grid.path];
    delete stored[grid.path];
    watches.set(grid.rows, this);
    this.part("start").addEventListener("click", () => this.start());
    this.part("take").addEventListener("click", () => this.take());
    this.part("reset").addEventListener("click", (event) => {
      if (!confirm(targetOf(event).dataset.confirm)) return;
      this.setStart(null);
      this.part("start").focus();
    });
    this.tick();
  }

  /** @param {string} name */
  part(name) {
    return query(this.grid.element, `.stopwatch [data-${name}]`);
  }

  get tenths() {
    return Math.round((Date.now() - Number(this.startedAt)) / 100);
  }

  /** @param {number | null} moment */
  setStart(moment) {
    this.startedAt = moment;
    rememberWatches(this.grid.form.run);
    this.tick();
  }

  tick() {
    clearTimeout(this.timer);
    this.part("start").hidden = Boolean(this.startedAt);
    for (const name of ["face", "take", "reset"]) this.part(name).hidden = !this.startedAt;
    if (!this.startedAt || !this.grid.element.isConnected) return;
    this.part("face").textContent = localDigits(minutesAndSeconds(this.tenths));
    this.timer = setTimeout(() => this.tick(), 100);
  }

  start() {
    this.setStart(Date.now());
    if (!this.isInterval && !this.grid.holds(this.column)) this.fill("0");
    else this.part("take").focus();
  }

  take() {
    if (!this.isInterval && this.grid.dates?.holdsDates)
      return this.grid.dates.stamp(this.rowToFill);
    const unit = this.grid.columns[this.column].menu?.value;
    const clock = minutesAndSeconds(this.tenths) + (unit === "min" ? "" : " min");
    this.fill(unit === "s" ? (this.tenths / 10).toFixed(1) : clock);
    if (this.isInterval) this.setStart(null);
  }

  /** Into the row in hand if it lacks a time, else the first that does. Never over a typed one. */
  get rowToFill() {
    const { grid } = this;
    /** @param {Row} row */
    const lacksTime = (row) => isBlank(row[this.column]);
    const inHand = grid.rows[grid.current];
    return lacksTime(inHand) && !isBlank(inHand) ? grid.current : grid.rows.findIndex(lacksTime);
  }

  /** @param {string} text */
  fill(text) {
    this.grid.fill(this.rowToFill, this.column, localDigits(text));
  }
}
