// One row of a grid on the page: its cells, and the line under it for a reason or a fault.

import { copyOf, dataOf, maybe, query, queryAll } from "../dom.js";
import { localDigits, markControl, setFault, show, withoutUnit } from "./values.js";

/** @import { Control, Row } from "../types.js" */
/** @import { Grid } from "./grid.js" */
/** @import { Marks } from "./snapshot.js" */

export class Line {
  /**
   * @param {Grid} grid
   * @param {number} index
   */
  constructor(grid, index) {
    this.grid = grid;
    this.index = index;
    this.row = grid.rows[index];
    this.element = copyOf(grid.element, "template");
    this.title = `${grid.element.dataset.noun} ${localDigits(index + 1)}`;
    query(this.element, ".index").textContent = localDigits(index + 1);
    this.element.classList.toggle("excluded", this.row.exclude === true);
    /** @type {Record<string, Control>} */
    this.controls = {};
    /** @type {Row} */
    this.suggested = {};
    /**
     * The suggestions that became part of the row when it was first typed in.
     * @type {Row | undefined}
     */
    this.adopted = undefined;
    for (const [name, column] of Object.entries(grid.columns)) {
      const cell = query(this.element, `[data-field="${name}"]`);
      const control = /** @type {Control} */ (cell.firstElementChild);
      this.controls[name] = control;
      cell.hidden = column.heading.hidden;
      control.ariaLabel = `${this.title}: ${column.heading.dataset.label}`;
      show(control, this.row[name], column.menu?.value);
    }
    const now = maybe(this.element, "[data-now]");
    if (grid.dates)
      now?.setAttribute("aria-description", this.controls[grid.dates.name].ariaLabel ?? "");
    this.under = query(this.element, ".under");
    this.reason = query(this.under, "input", HTMLInputElement);
    this.reason.value = String(this.row.reason ?? "");
    this.under.hidden = query(this.under, ".reason").hidden = !this.row.exclude;
  }

  /** @param {Row} values */
  suggest(values) {
    for (const [name, control] of Object.entries(this.controls)) {
      const wasSuggested = control.classList.contains("suggested");
      control.classList.toggle("suggested", name in values);
      if (!(name in values) && !wasSuggested) continue;
      const { menu } = this.grid.columns[name];
      const text = withoutUnit(values[name] ?? this.row[name], menu?.value);
      if (control.value.trim() !== text) control.value = text;
    }
    this.suggested = values;
  }

  /** @param {Marks} marks */
  mark(marks) {
    // A cell that is merely not filled yet is no fault while its row is being typed.
    const isBeingTyped = this.element.contains(document.activeElement) && !marks.insistent;
    const fault = query(this.under, ".fault");
    const messages = ["", "reason"].map((name) => marks.at(this.row, name)?.message);
    this.element.classList.toggle("doubted", marks.doubted.has(this.row));
    for (const [name, control] of Object.entries(this.controls)) {
      const problem =
        marks.at(this.row, this.grid.headings.standsFor(name)) ?? marks.at(this.row, name);
      const isShown =
        problem && !control.parentElement?.hidden && !(problem.missing && isBeingTyped);
      markControl(control, fault, isShown, [
        ...marks.doubtsAt(this.row, name),
        ...marks.doubtsAt(this.row, ""),
      ]);
      if (isShown)
        messages.push(`${this.grid.columns[name].heading.dataset.label}: ${problem.message}`);
    }
    setFault(fault, messages.filter(Boolean).join(" "));
    this.under.hidden = fault.hidden && !this.row.exclude;
    for (const cell of queryAll(this.element, "[data-derived]")) {
      cell.innerHTML = marks.derived(this.row)[dataOf(cell, "derived")] ?? "";
    }
  }
}
