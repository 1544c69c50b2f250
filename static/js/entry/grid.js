// A grid of readings. There is always an empty row at the end, and long lists are shown in pages.

import { Aids } from "./aids.js";
import { DatedColumn } from "./dated.js";
import { handleKey, handlePaste } from "./keys.js";
import { Line } from "./line.js";
import { Stopwatch } from "./stopwatch.js";
import { applies, asTyped, chooseUnit, describe, isBlank, setFault, shelfAfter, toggleExcluded, withoutUnit, withUnit, write } from "./values.js";

const PAGE = 100;

export class Grid {
  constructor(element, rows, form, path) {
    Object.assign(this, { element, rows, form, path, name: element.dataset.list });
    Object.assign(this, { first: 0, current: 0, undoable: [] });
    this.table = element.querySelector("table");
    this.template = element.querySelector("template");
    this.tool = (name) => element.querySelector(`[data-do="${name}"]`);
    this.columns = {};
    for (const heading of element.querySelectorAll("[data-column]")) this.bindColumn(heading);
    this.ways = [...element.querySelectorAll("[data-ways]")];
    for (const menu of this.ways) this.bindWays(menu);
    this.optional = element.querySelector("[data-optional]");
    this.optional?.addEventListener("change", () => {
      form.units[this.optional.dataset.key] = this.optional.checked;
      this.edited();
    });

    this.table.addEventListener("input", (event) => this.typed(event.target));
    this.table.addEventListener("focusin", (event) => this.entered(event.target));
    this.table.addEventListener("keydown", (event) => handleKey(this, event));
    this.table.addEventListener("paste", (event) => handlePaste(this, event));
    element.querySelector(".tools").addEventListener("click", ({ target }) => this[target.dataset.do]?.());
    if (element.dataset.dated) this.dates = new DatedColumn(this);
    if (element.dataset.timed) new Stopwatch(this);
    if (element.dataset.aids) this.aids = new Aids(this);
    this.draw();
  }

  bindColumn(heading) {
    const name = heading.dataset.column;
    const menu = heading.querySelector("[data-unit]");
    this.columns[name] = { heading, menu };
    if (!menu) return;
    chooseUnit(menu, this.rows.slice(0, PAGE).map((row) => row[name]), this.form.units);
    this.columns[name].unit = menu.value;
    menu.addEventListener("change", () => {
      const unit = menu.value;
      for (const [grid, each] of this.aids?.columnsSharingUnit(name) ?? [[this, name]]) grid.setUnit(each, unit);
      this.form.changed();
    });
  }

  /** As on paper: the numbers stay, and the heading says what they are in. */
  setUnit(name, unit) {
    const column = this.columns[name];
    for (const row of this.rows.filter((each) => name in each)) {
      row[name] = withUnit(withoutUnit(row[name], column.unit), unit);
    }
    column.unit = column.menu.value = this.form.units[column.menu.dataset.unit] = unit;
    this.draw();
  }

  followWays(menu) {
    const ways = [...menu.options].map((option) => option.value);
    const used = ways.find((way) => way.split(" ").some((name) => this.holds(name)));
    menu.value = used ?? ways.find((way) => way === this.form.units[menu.dataset.ways]) ?? ways[0];
  }

  bindWays(menu) {
    this.followWays(menu);
    menu.addEventListener("change", () => {
      this.form.units[menu.dataset.ways] = menu.value;
      this.edited();
    });
  }

  holds(name) {
    return this.rows.some((row) => !isBlank(row[name]));
  }

  /** The server asks for a missing value by its usual column, which may be hidden. */
  standsFor(name) {
    const menu = this.ways.find((each) => each.value.split(" ").includes(name));
    const usual = menu?.options[0].value.split(" ")[0];
    return usual && this.columns[usual].heading.hidden ? usual : name;
  }

  get shownColumns() {
    return Object.keys(this.columns).filter((name) => !this.columns[name].heading.hidden);
  }

  isAsked(name) {
    if (name === this.optional?.dataset.optional) return this.form.units[this.optional.dataset.key] === true || this.holds(name);
    const menu = this.ways.find(({ options }) => [...options].some(({ value }) => value.split(" ").includes(name)));
    const way = [...(menu?.options ?? [])].map(({ value }) => value.split(" ")).find((names) => names.includes(name));
    const isChosen = menu ? menu.value === way.join(" ") : applies(this.columns[name].heading.dataset.when, this.form.sheet);
    return isChosen || (way ?? [name]).some((each) => this.holds(each));
  }

  refresh() {
    const isEmpty = isBlank(this.rows);
    this.element.hidden = isEmpty && !applies(this.element.dataset.when, this.form.sheet);
    // A grid that is not started yet follows the choices made in the others of its kind.
    for (const menu of isEmpty ? this.element.querySelectorAll("[data-ways], [data-unit]") : []) {
      const liked = this.form.units[menu.dataset.ways ?? menu.dataset.unit];
      if ([...menu.options].some(({ value }) => value === liked)) menu.value = liked;
    }
    for (const column of Object.values(this.columns)) column.unit = column.menu?.value;
    const isStale = Object.entries(this.columns).some(([name, { heading }]) => heading.hidden === this.isAsked(name));
    if (isStale && !this.table.querySelector("tbody :focus")) this.draw();
    this.refreshAids();
  }

  refreshAids() {
    if (this.optional) {
      this.optional.checked = this.isAsked(this.optional.dataset.optional);
      this.optional.disabled = this.holds(this.optional.dataset.optional);
    }
    this.dates?.refresh();
    this.aids?.refresh();
  }

  draw() {
    for (const [name, { heading }] of Object.entries(this.columns)) heading.hidden = !this.isAsked(name);
    this.lines = [];
    this.table.replaceChildren(this.table.tHead);
    this.grow();
    this.setCurrent(Math.min(this.current, this.rows.length - 1));
    this.refreshAids();
    if (this.marks) this.mark(this.marks);
  }

  grow() {
    if (!this.rows.length || !isBlank(this.rows.at(-1))) this.rows.push({});
    while (this.rows.length < (this.aids?.times.length ?? 0)) this.rows.push({});
    while (this.first >= this.rows.length) this.first -= PAGE;
    const end = Math.min(this.rows.length, this.first + PAGE);
    while (this.first + this.lines.length < end) {
      this.lines.push(new Line(this, this.first + this.lines.length));
      this.table.append(this.lines.at(-1).element);
    }
    this.element.querySelector(".paging").hidden = this.rows.length <= PAGE;
    this.tool("earlier").disabled = this.first === 0;
    this.tool("later").disabled = this.tool("last").disabled = end === this.rows.length;
  }

  edited() {
    this.draw();
    this.form.changed();
  }

  /** The line and the column's name of an element in the table. */
  placeOf(target) {
    const line = this.lines.find(({ element }) => element.contains(target));
    return { line, name: target.closest("[data-field]")?.dataset.field };
  }

  typed(target) {
    const { line, name } = this.placeOf(target);
    if (!line) return;
    const before = line.row[name];
    if (isBlank(line.row)) line.adopted = { ...line.suggested };
    Object.assign(line.row, line.suggested);
    write(target, line.row, name ?? "reason", this.columns[name]?.menu?.value);
    // A stray key, taken back, must not leave the suggestions behind as a reading.
    if (!(name in line.row) && !(name in (line.adopted ?? {})) && JSON.stringify(line.row) === JSON.stringify(line.adopted)) {
      for (const each of Object.keys(line.adopted)) delete line.row[each];
    }
    this.aids?.typed(line.index, name, before);
    this.grow();
    this.setCurrent(line.index);
    this.form.changed();
  }

  entered(target) {
    const { line } = this.placeOf(target);
    if (!line) return;
    this.setCurrent(line.index);
    for (const grid of document.querySelectorAll(".grid.in-hand")) grid.classList.remove("in-hand");
    this.element.classList.add("in-hand");
    if (target.classList.contains("suggested")) target.select();
  }

  setCurrent(index) {
    this.current = Math.max(this.first, Math.min(index, this.first + this.lines.length - 1));
    for (const line of this.lines) line.element.classList.toggle("current", line.index === this.current);
    const { row, title } = this.lines[this.current - this.first];
    this.element.querySelector("[data-current]").textContent = title;
    this.tool("exclude").textContent = this.tool("exclude").dataset[row.exclude ? "include" : "exclude"];
    this.tool("exclude").disabled = this.tool("insert").disabled = isBlank(row);
    this.tool("remove").disabled = this.current === this.rows.length - 1;
    this.tool("undo").hidden = !this.undoable.length;
  }

  focus(index, name = this.shownColumns[0]) {
    if (index < 0 || index >= this.rows.length) return;
    if (index < this.first || index >= this.first + PAGE) this.turnTo(index);
    const { controls } = this.lines[index - this.first];
    const control = controls[this.shownColumns.includes(name) ? name : this.shownColumns[0]];
    control.focus();
    control.select?.();
  }

  /** Where typing starts in a row: past the cells that are filled in already by suggestion. */
  firstToType(index) {
    return this.shownColumns.find((name) => !(name in (this.lines[index - this.first]?.suggested ?? {})));
  }

  turnTo(index) {
    this.first = index - (index % PAGE);
    this.draw();
  }

  set(index, name, text, adopting = false) {
    while (this.rows.length <= index) this.rows.push({});
    if (adopting) Object.assign(this.rows[index], this.lines[index - this.first]?.suggested);
    if (text) this.rows[index][name] = asTyped(text, this.columns[name].menu?.value);
    else delete this.rows[index][name];
  }

  /** Put in a time that was taken, and go on to the rest of its row. */
  fill(index, name, text) {
    this.set(index, name, text, true);
    this.edited();
    this.focus(index, this.shownColumns.find((each) => isBlank(this.rows[index][each])));
  }

  /** Call before writing over `count` rows from `index`, so that it can be undone. */
  remember(index, count) {
    while (this.rows.length < index + count) this.rows.push({});
    const copies = this.rows.slice(index, index + count).map((row) => [row, { ...row }]);
    const undo = () => {
      for (const [row, copy] of copies) {
        for (const name of Object.keys(row)) delete row[name];
        Object.assign(row, copy);
      }
    };
    this.undoable.push({ index, undo });
  }

  exclude() {
    toggleExcluded(this.rows[this.current]);
    this.edited();
    if (this.rows[this.current].exclude) this.lines[this.current - this.first].reason.focus();
  }

  insert() {
    this.rows.splice(this.current, 0, {});
    this.edited();
    this.focus(this.current);
  }

  remove() {
    const [index, [row]] = [this.current, this.rows.splice(this.current, 1)];
    this.undoable.push({ index, undo: () => this.rows.splice(index, 0, row) });
    this.edited();
    this.tool("undo").focus();
  }

  undo() {
    const { index, undo } = this.undoable.pop();
    undo();
    this.edited();
    this.focus(index);
  }

  file(given) {
    this.form.importTable(this, given);
  }

  take(rows, keeping) {
    const before = [...this.rows];
    const hold = (held) => {
      this.rows.length = 0;
      for (const row of held) this.rows.push(row); // too many to spread
    };
    hold((keeping ? before.filter((row) => !isBlank(row)) : []).concat(rows));
    this.undoable.push({ index: 0, undo: () => hold(before) });
    this.reread();
    this.form.changed();
  }

  /** Show values that were set from outside, each column in the unit that they came in. */
  reread() {
    for (const [name, column] of Object.entries(this.columns)) {
      if (column.menu) chooseUnit(column.menu, this.rows.slice(0, PAGE).map((row) => row[name]), this.form.units);
      column.unit = column.menu?.value;
    }
    for (const menu of this.ways) this.followWays(menu);
    this.dates?.reread();
    this.draw();
  }

  earlier() {
    this.turnTo(this.first - PAGE);
  }

  later() {
    this.turnTo(this.first + PAGE);
  }

  last() {
    this.turnTo(this.rows.length - 1);
  }

  mark(marks) {
    this.marks = marks;
    setFault(this.element.querySelector("[data-list-fault]"), marks.listFault(this.rows));
    this.element.classList.toggle("doubted", marks.doubted.has(this.rows));
    describe(this.table, marks.doubtsAt(this.rows, ""));
    for (const line of this.lines) line.mark(marks);
  }

  get home() {
    const { element } = this;
    return { element, shelf: () => shelfAfter(element.querySelector(".tools")), isPaged: this.rows.length > PAGE };
  }

  find(data) {
    return !this.element.hidden && (data === this.rows || this.rows.includes(data)) ? this.home : null;
  }

  reveal(data, name) {
    const index = data === this.rows ? this.rows.findIndex(isBlank) : this.rows.indexOf(data);
    if (index < 0) return false;
    this.element.closest("details")?.setAttribute("open", "");
    this.focus(index, name);
    return true;
  }
}
