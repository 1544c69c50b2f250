// A record's time column when it holds dates: wider, with a full keyboard, "Now" and the time elapsed.

import { dataOf, query, targetOf } from "../dom.js";
import { nowAsTyped } from "./moments.js";
import { holdsADate, isBlank } from "./values.js";

/** @import { Grid } from "./grid.js" */

export class DatedColumn {
  isAsked = false;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    this.name = dataOf(grid.element, "dated");
    this.tick = query(grid.element, "[data-dates]", HTMLInputElement);
    this.reread();
    this.tick.addEventListener("change", () => {
      this.isAsked = grid.form.units[dataOf(this.tick, "dates")] = this.tick.checked;
      grid.form.changed();
    });
    grid.table.addEventListener("click", (event) => {
      const target = targetOf(event);
      const { line } = grid.placeOf(target);
      if (line && "now" in target.dataset) this.stamp(line.index);
    });
  }

  reread() {
    this.isAsked = this.grid.form.units[dataOf(this.tick, "dates")] === true;
  }

  get holdsDates() {
    return this.grid.rows.some((row) => !row.exclude && holdsADate(row[this.name]));
  }

  /** @param {number} index */
  stamp(index) {
    this.grid.fill(index, this.name, nowAsTyped());
  }

  refresh() {
    const { grid, name, holdsDates } = this;
    this.isAsked ||= holdsDates; // so that the keyboard stays while the only date is retyped
    this.tick.checked = this.isAsked;
    this.tick.disabled = holdsDates;
    grid.element.classList.toggle("dated", this.isAsked);
    grid.element.classList.toggle("holds-dates", holdsDates);
    // A date among elapsed times would be refused, so it is not offered there.
    const offersNow = holdsDates || !grid.rows.some((row) => !row.exclude && name in row);
    const next = grid.rows.findLastIndex((row) => !isBlank(row)) + 1;
    for (const { element, controls, row, index } of grid.lines) {
      const button = query(element, "[data-now]");
      button.hidden = !offersNow || name in row || (isBlank(row) && index !== next);
      button.tabIndex = this.isAsked ? 0 : -1;
      const keyboard = this.isAsked ? "text" : "decimal";
      if (controls[name].inputMode !== keyboard) controls[name].inputMode = keyboard;
    }
  }
}
