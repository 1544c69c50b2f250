// A record's time column when it holds dates: wider, with a full keyboard, "Now" and the time elapsed.

import { nowAsTyped } from "./moments.js";
import { holdsADate, isBlank } from "./values.js";

export class DatedColumn {
  constructor(grid) {
    this.grid = grid;
    this.name = grid.element.dataset.dated;
    this.tick = grid.element.querySelector("[data-dates]");
    this.reread();
    this.tick.addEventListener("change", () => {
      this.isAsked = grid.form.units[this.tick.dataset.dates] = this.tick.checked;
      grid.form.changed();
    });
    grid.table.addEventListener("click", ({ target }) => {
      if ("now" in target.dataset) this.stamp(grid.placeOf(target).line.index);
    });
  }

  reread() {
    this.isAsked = this.grid.form.units[this.tick.dataset.dates] === true;
  }

  get holdsDates() {
    return this.grid.rows.some((row) => !row.exclude && holdsADate(row[this.name]));
  }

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
      const button = element.querySelector("[data-now]");
      button.hidden = !offersNow || name in row || (isBlank(row) && index !== next);
      button.tabIndex = this.isAsked ? 0 : -1;
      const keyboard = this.isAsked ? "text" : "decimal";
      if (controls[name].inputMode !== keyboard) controls[name].inputMode = keyboard;
    }
  }
}
