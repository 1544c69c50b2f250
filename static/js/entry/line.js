// One row of a grid on the page: its cells, and the line under it for a reason or a fault.

import { localDigits, markControl, setFault, show, withoutUnit } from "./values.js";

export class Line {
  constructor(grid, index) {
    Object.assign(this, { grid, index, row: grid.rows[index] });
    this.element = grid.template.content.firstElementChild.cloneNode(true);
    this.title = `${grid.element.dataset.noun} ${localDigits(index + 1)}`;
    this.element.querySelector(".index").textContent = localDigits(index + 1);
    this.element.classList.toggle("excluded", this.row.exclude === true);
    this.controls = {};
    this.suggested = {};
    for (const [name, column] of Object.entries(grid.columns)) {
      const cell = this.element.querySelector(`[data-field="${name}"]`);
      const control = (this.controls[name] = cell.firstElementChild);
      cell.hidden = column.heading.hidden;
      control.ariaLabel = `${this.title}: ${column.heading.dataset.label}`;
      show(control, this.row[name], column.menu?.value);
    }
    const now = this.element.querySelector("[data-now]");
    now?.setAttribute("aria-description", this.controls[grid.dates.name].ariaLabel);
    this.under = this.element.querySelector(".under");
    this.reason = this.under.querySelector("input");
    this.reason.value = this.row.reason ?? "";
    this.under.hidden = this.reason.parentElement.hidden = !this.row.exclude;
  }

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

  mark(marks) {
    // A cell that is merely not filled yet is no fault while its row is being typed.
    const isBeingTyped = this.element.contains(document.activeElement) && !marks.insistent;
    const fault = this.under.querySelector(".fault");
    const messages = ["", "reason"].map((name) => marks.at(this.row, name)?.message);
    this.element.classList.toggle("doubted", marks.doubted.has(this.row));
    for (const [name, control] of Object.entries(this.controls)) {
      const problem = marks.at(this.row, this.grid.standsFor(name)) ?? marks.at(this.row, name);
      const isShown = problem && !control.parentElement.hidden && !(problem.missing && isBeingTyped);
      markControl(control, fault, isShown, [...marks.doubtsAt(this.row, name), ...marks.doubtsAt(this.row, "")]);
      if (isShown) messages.push(`${this.grid.columns[name].heading.dataset.label}: ${problem.message}`);
    }
    setFault(fault, messages.filter(Boolean).join(" "));
    this.under.hidden = fault.hidden && !this.row.exclude;
    for (const cell of this.element.querySelectorAll("[data-derived]")) {
      cell.innerHTML = marks.derived(this.row)[cell.dataset.derived] ?? "";
    }
  }
}
