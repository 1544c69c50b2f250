// Help at the rig: suggested times, the meter carried over, and whether the flow is stable.
// A suggestion is shown in an empty row, and becomes part of the sheet once that row is typed in.

import { dataOf, query, queryAll } from "../dom.js";
import { roughValue } from "./rough.js";
import { applies, isBlank, localDigits, show } from "./values.js";

/** @import { AidSettings, Row, Value } from "../types.js" */
/** @import { Grid } from "./grid.js" */

/** @type {WeakMap<Element, Aids>} */
const aidsOf = new WeakMap();
/** @type {WeakMap<Row, Value>} */
const lastCopied = new WeakMap();

export class Aids {
  /** @param {Grid} grid */
  constructor(grid) {
    /** @type {AidSettings} */
    const { times, repeat, carry, steady, within } = JSON.parse(dataOf(grid.element, "aids"));
    this.grid = grid;
    this.times = times;
    this.repeat = repeat;
    this.carry = carry;
    this.steady = steady;
    this.within = within;
    aidsOf.set(grid.element, this);
  }

  /**
   * The grids that share this one's meter, in the order of the page.
   * @returns {Aids[]}
   */
  get chain() {
    const all = queryAll(document, "[data-aids]").flatMap((element) => aidsOf.get(element) ?? []);
    return all.filter((aids) => aids.carry);
  }

  /**
   * @param {Row} row
   * @param {string} name
   */
  value(row, name) {
    return roughValue(row[name], this.grid.columns[name].menu);
  }

  refresh() {
    const { grid } = this;
    let above = grid.rows.slice(0, grid.first).findLast((row) => !isBlank(row));
    for (const line of grid.lines) {
      line.suggest(isBlank(line.row) ? this.suggestionAfter(above) : {});
      above = isBlank(line.row) ? line.suggested : line.row;
    }
    if (this.steady) this.judge();
  }

  /**
   * @param {Row} [above]
   * @returns {Row}
   */
  suggestionAfter(above) {
    /** @type {Row} */
    const values = {};
    const earlier = this.chain.slice(0, this.chain.indexOf(this));
    /** @param {Aids} [aids] */
    const lastRowOf = (aids) => aids?.grid.rows.findLast((row) => !isBlank(row));
    if (this.times.length && !this.grid.dates?.isAsked) values.time = this.timeAfter(above);
    if (this.repeat) {
      const [name, usual] = this.repeat;
      const alike = earlier.findLast((aids) => aids.repeat?.[1] === usual && lastRowOf(aids));
      values[name] =
        (above ?? lastRowOf(alike))?.[name] ?? this.inColumnsUnit(name, parseFloat(usual));
    }
    if (this.carry && this.grid.shownColumns.includes(this.carry[0])) {
      // Only the stage that comes next is offered the meter, not every one still to be run.
      values[this.carry[0]] = (above ?? lastRowOf(earlier.at(-1)))?.[this.carry[1]];
    }
    return Object.fromEntries(Object.entries(values).filter(([, value]) => value));
  }

  /**
   * @param {string} name
   * @param {number} minutes
   */
  inColumnsUnit(name, minutes) {
    return localDigits(
      this.grid.columns[name].menu?.value === "s" ? `${minutes * 60} s` : `${minutes} min`,
    );
  }

  /** @param {Row} [above] */
  timeAfter(above) {
    if (this.grid.columns.time.menu?.value === "h") return null; // times of day
    if (!above) return this.inColumnsUnit("time", this.times[0]);
    const minutes = this.value(above, "time") / 60;
    if (Number.isNaN(minutes) || /:.*:|:.*\sh$/.test(String(above.time))) return null;
    const [lastButOne, last] = this.times.slice(-2);
    const step = last - lastButOne;
    const next =
      this.times.find((time) => time > minutes + 0.25) ?? (Math.round(minutes / step) + 1) * step;
    return this.inColumnsUnit("time", next);
  }

  /**
   * One meter has one unit, at the start and the end of every reading of every stage.
   * @param {string} name
   * @returns {[Grid, string][]}
   */
  columnsSharingUnit(name) {
    const { carry } = this;
    if (!carry?.includes(name)) return [[this.grid, name]];
    return this.chain.flatMap(({ grid }) =>
      carry.map((each) => /** @type {[Grid, string]} */ ([grid, each])),
    );
  }

  /**
   * A corrected meter reading corrects the copy that the next row started from.
   * @param {number} index
   * @param {string} name
   * @param {Value} before
   */
  typed(index, name, before) {
    if (!this.carry || name !== this.carry[1]) return;
    const { chain } = this;
    const row = this.grid.rows[index];
    const isLast = this.grid.rows.slice(index + 1).every(isBlank);
    const grid = isLast ? chain[chain.indexOf(this) + 1]?.grid : this.grid;
    const next = grid?.rows[isLast ? 0 : index + 1];
    const start = this.carry[0];
    // The cell passes through empty as it is retyped, and the link must outlast that.
    const copied = before ?? lastCopied.get(row);
    if (copied === undefined || next?.[start] !== copied) return;
    lastCopied.set(row, copied);
    if (row[name] === undefined) return;
    next[start] = row[name];
    const control = grid.lines.find((line) => line.row === next)?.controls[start];
    if (control) show(control, row[name], grid.columns[start].menu?.value);
  }

  /** The last two flows, from readings that have their own duration or from a running meter. */
  lastFlows() {
    /** @param {Row} row */
    const isRead = (row) =>
      !row.exclude && ["meter", "meter_end", "volume"].some((name) => name in row);
    const rows = this.grid.rows.filter(isRead).slice(-3);
    if ("duration" in this.grid.columns) {
      /** @param {Row} row */
      const taken = (row) =>
        "volume" in row
          ? this.value(row, "volume")
          : this.value(row, "meter_end") - this.value(row, "meter_start");
      return rows.slice(-2).map((row) => taken(row) / this.value(row, "duration"));
    }
    /**
     * @param {string} name
     * @param {number} index
     */
    const change = (name, index) =>
      this.value(rows[index + 1], name) - this.value(rows[index], name);
    const direction = rows.length > 1 && change("meter", 0) < 0 ? -1 : 1; // pumping out may count down
    return rows
      .slice(1)
      .map((_row, index) => (direction * change("meter", index)) / change("time", index));
  }

  judge() {
    const label = query(this.grid.element, ".steadiness");
    const { sheet } = this.grid.form;
    const isOver = sheet.fit_from || sheet.fit_to; // a window is chosen afterwards, and the result judges it
    const isJudged = typeof this.steady === "boolean" ? this.steady : applies(this.steady, sheet);
    const flows = !isOver && isJudged ? this.lastFlows() : [];
    const change = Math.abs(flows[1] - flows[0]) / (Math.max(...flows) || 1);
    let state = change <= this.within + 1e-9 ? "steady" : "unsteady";
    if (flows.length < 2) state = "early";
    if (!flows.every((flow) => flow >= 0 && Number.isFinite(flow))) state = "unclear";
    const text = dataOf(label, state).replace("{change}", localDigits((change * 100).toFixed(1)));
    label.hidden = !flows.length;
    label.dataset.state = state;
    if (label.textContent !== text) label.textContent = text;
  }
}
