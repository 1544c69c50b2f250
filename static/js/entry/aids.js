// Help at the rig: suggested times, the meter carried over, and whether the flow is stable.
// A suggestion is shown in an empty row, and becomes part of the sheet once that row is typed in.

import { roughValue } from "./rough.js";
import { applies, isBlank, localDigits, show } from "./values.js";

const aidsOf = new WeakMap();

export class Aids {
  constructor(grid) {
    Object.assign(this, { grid }, JSON.parse(grid.element.dataset.aids));
    aidsOf.set(grid.element, this);
  }

  /** The grids that share this one's meter, in the order of the page. */
  get chain() {
    const all = [...document.querySelectorAll("[data-aids]")].map((element) => aidsOf.get(element));
    return all.filter((aids) => aids?.carry);
  }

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

  suggestionAfter(above) {
    const values = {};
    if (this.times.length) values.time = this.timeAfter(above);
    if (this.repeat) values[this.repeat[0]] = above?.[this.repeat[0]] ?? localDigits(this.repeat[1]);
    if (this.carry && this.grid.shownColumns.includes(this.carry[0])) {
      values[this.carry[0]] = (above ?? this.lastRowBefore())?.[this.carry[1]];
    }
    return Object.fromEntries(Object.entries(values).filter(([, value]) => value));
  }

  lastRowBefore() {
    const { chain } = this;
    const earlier = chain.slice(0, chain.indexOf(this));
    const last = (aids) => aids?.grid.rows.findLast((row) => !isBlank(row));
    // Only the stage that comes next is offered the meter, not every one still to be run.
    return last(earlier.at(-1));
  }

  timeAfter(above) {
    if (!above) return localDigits(`${this.times[0]} min`);
    const minutes = this.value(above, "time") / 60;
    if (Number.isNaN(minutes) || /:.*:|:.*\sh$/.test(above.time)) return null; // times of day
    const step = this.times.at(-1) - this.times.at(-2);
    const next = this.times.find((time) => time > minutes + 0.25) ?? (Math.round(minutes / step) + 1) * step;
    return localDigits(`${next} min`);
  }

  /** A corrected meter reading corrects the copy that the next row started from. */
  typed(index, name, before) {
    if (!this.carry || name !== this.carry[1] || before === undefined) return;
    const { chain } = this;
    const isLast = this.grid.rows.slice(index + 1).every(isBlank);
    const grid = isLast ? chain[chain.indexOf(this) + 1]?.grid : this.grid;
    const next = grid?.rows[isLast ? 0 : index + 1];
    const [start, end] = [this.carry[0], this.grid.rows[index][name]];
    if (!next || next[start] !== before || end === undefined) return;
    next[start] = end;
    const control = grid.lines.find(({ row }) => row === next)?.controls[start];
    if (control) show(control, end, grid.columns[start].menu.value);
  }

  /** The last two flows, from readings that have their own duration or from a running meter. */
  lastFlows() {
    const isRead = (row) => !row.exclude && ["meter", "meter_end", "volume"].some((name) => name in row);
    const rows = this.grid.rows.filter(isRead).slice(-3);
    if ("duration" in this.grid.columns) {
      const taken = (row) =>
        "volume" in row ? this.value(row, "volume") : this.value(row, "meter_end") - this.value(row, "meter_start");
      return rows.slice(-2).map((row) => taken(row) / this.value(row, "duration"));
    }
    const change = (name, index) => this.value(rows[index + 1], name) - this.value(rows[index], name);
    const direction = rows.length > 1 && change("meter", 0) < 0 ? -1 : 1; // pumping out may count down
    return rows.slice(1).map((_row, index) => (direction * change("meter", index)) / change("time", index));
  }

  judge() {
    const label = this.grid.element.querySelector(".steadiness");
    const flows = this.steady === true || applies(this.steady, this.grid.form.sheet) ? this.lastFlows() : [];
    const change = Math.abs(flows[1] - flows[0]) / (Math.max(...flows) || 1);
    let state = change <= this.within + 1e-9 ? "steady" : "unsteady";
    if (flows.length < 2) state = "early";
    if (!flows.every((flow) => flow >= 0 && Number.isFinite(flow))) state = "unclear";
    const text = label.dataset[state].replace("{change}", localDigits((change * 100).toFixed(1)));
    label.hidden = !flows.length;
    label.dataset.state = state;
    if (label.textContent !== text) label.textContent = text;
  }
}
