// A grid's headings: which columns are asked for, and the unit that each is in.

import { dataOf, maybe, queryAll } from "../dom.js";
import { applies, chooseUnit, withoutUnit, withUnit } from "./values.js";

/** @import { Grid } from "./grid.js" */

const MOST_INSPECTED = 100; // rows, to tell the unit that a column was typed in

/** @typedef {{ heading: HTMLElement, menu: HTMLSelectElement | null, unit?: string }} Column */

export class Headings {
  /** @type {Record<string, Column>} */
  columns = {};

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    for (const heading of queryAll(grid.element, "[data-column]")) this.bindColumn(heading);
    this.ways = queryAll(grid.element, "[data-ways]", HTMLSelectElement);
    for (const menu of this.ways) this.bindWays(menu);
    const optional = maybe(grid.element, "[data-optional]", HTMLInputElement);
    this.optional = optional;
    optional?.addEventListener("change", () => {
      grid.form.units[dataOf(optional, "key")] = optional.checked;
      grid.edited();
    });
  }

  /** @param {HTMLElement} heading */
  bindColumn(heading) {
    const name = dataOf(heading, "column");
    const menu = maybe(heading, "[data-unit]", HTMLSelectElement);
    this.columns[name] = { heading, menu };
    if (!menu) return;
    this.followUnit(name);
    menu.addEventListener("change", () => {
      const unit = menu.value;
      for (const [grid, each] of this.grid.aids?.columnsSharingUnit(name) ?? [[this.grid, name]])
        grid.headings.setUnit(each, unit);
      this.grid.form.changed();
    });
  }

  /**
   * As on paper: the numbers stay, and the heading says what they are in.
   * @param {string} name
   * @param {string} unit
   */
  setUnit(name, unit) {
    const column = this.columns[name];
    if (!column.menu) return;
    for (const row of this.grid.rows.filter((each) => name in each)) {
      row[name] = withUnit(withoutUnit(row[name], column.unit), unit);
    }
    column.unit = column.menu.value = this.grid.form.units[dataOf(column.menu, "unit")] = unit;
    this.grid.draw();
  }

  /** @param {HTMLSelectElement} menu */
  followWays(menu) {
    const ways = [...menu.options].map((option) => option.value);
    const used = ways.find((way) => way.split(" ").some((name) => this.grid.holds(name)));
    menu.value =
      used ?? ways.find((way) => way === this.grid.form.units[dataOf(menu, "ways")]) ?? ways[0];
  }

  /** @param {HTMLSelectElement} menu */
  bindWays(menu) {
    this.followWays(menu);
    menu.addEventListener("change", () => {
      this.grid.form.units[dataOf(menu, "ways")] = menu.value;
      this.grid.edited();
    });
  }

  /**
   * The server asks for a missing value by its usual column, which may be hidden.
   * @param {string} name
   */
  standsFor(name) {
    const menu = this.ways.find((each) => each.value.split(" ").includes(name));
    const usual = menu?.options[0].value.split(" ")[0];
    return usual && this.columns[usual].heading.hidden ? usual : name;
  }

  /** The optional columns, less those that the sheet's choices ask for anyway. */
  get onRequest() {
    const names = this.optional ? dataOf(this.optional, "optional").split(" ") : [];
    return names.filter((name) => {
      const { when } = this.columns[name].heading.dataset;
      return !when || !applies(when, this.grid.form.sheet);
    });
  }

  /** @param {string} name */
  isAsked(name) {
    if (this.onRequest.includes(name)) return this.isRequested || this.grid.holds(name);
    const menu = this.ways.find(({ options }) =>
      [...options].some(({ value }) => value.split(" ").includes(name)),
    );
    const way = [...(menu?.options ?? [])]
      .map(({ value }) => value.split(" "))
      .find((names) => names.includes(name));
    const isChosen = menu
      ? menu.value === way?.join(" ")
      : applies(this.columns[name].heading.dataset.when, this.grid.form.sheet);
    return isChosen || (way ?? [name]).some((each) => this.grid.holds(each));
  }

  /** @param {string} name */
  followUnit(name) {
    const column = this.columns[name];
    const values = this.grid.rows.slice(0, MOST_INSPECTED).map((row) => row[name]);
    if (column.menu) chooseUnit(column.menu, values, this.grid.form.units);
    column.unit = column.menu?.value;
  }

  /** A grid that is not started yet follows the choices made in the others of its kind. */
  followOtherGrids() {
    for (const menu of queryAll(this.grid.element, "[data-ways], [data-unit]", HTMLSelectElement)) {
      const liked = this.grid.form.units[menu.dataset.ways ?? dataOf(menu, "unit")];
      if ([...menu.options].some(({ value }) => value === liked)) menu.value = String(liked);
    }
    for (const column of Object.values(this.columns)) column.unit = column.menu?.value;
  }

  get isStale() {
    return Object.entries(this.columns).some(
      ([name, { heading }]) => heading.hidden === this.isAsked(name),
    );
  }

  draw() {
    for (const [name, { heading }] of Object.entries(this.columns))
      heading.hidden = !this.isAsked(name);
  }

  refreshOptional() {
    if (!this.optional) return;
    this.optional.checked = this.isRequested;
    this.optional.disabled = this.holdsOptional;
  }

  get isRequested() {
    const key = this.optional ? dataOf(this.optional, "key") : "";
    return this.grid.form.units[key] === true || this.holdsOptional;
  }

  /** A column that belongs to another choice stays by itself, without keeping the rest. */
  get holdsOptional() {
    return this.onRequest.some(
      (name) => !this.columns[name].heading.dataset.when && this.grid.holds(name),
    );
  }

  reread() {
    for (const name of Object.keys(this.columns)) this.followUnit(name);
    for (const menu of this.ways) this.followWays(menu);
  }
}
