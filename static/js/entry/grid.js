// A grid of readings. There is always an empty row at the end, and long lists are shown in pages.

import { dataOf, maybe, query, queryAll, targetOf } from "../dom.js";
import { Aids } from "./aids.js";
import { DatedColumn } from "./dated.js";
import { Headings } from "./headings.js";
import { handleKey, handlePaste } from "./keys.js";
import { Line } from "./line.js";
import { Stopwatch } from "./stopwatch.js";
import { Tools } from "./tools.js";
import { applies, asTyped, describe, isBlank, setFault, shelfAfter, write } from "./values.js";

/** @import { Control, Form, Place, Row } from "../types.js" */
/** @import { Marks } from "./snapshot.js" */

const PAGE = 100;

export class Grid {
  /** The index of the first row on the page. */
  first = 0;
  /** The index of the row in hand. */
  current = 0;
  /** @type {Line[]} */
  lines = [];

  /**
   * @param {HTMLElement} element
   * @param {Row[]} rows
   * @param {Form} form
   * @param {string} path
   */
  constructor(element, rows, form, path) {
    this.element = element;
    this.rows = rows;
    this.form = form;
    this.path = path;
    /** @type {Row} The part of the sheet that keeps an account of a logger's conversion. */
    this.holder = {};
    this.name = dataOf(element, "list");
    this.table = query(element, "table");
    /** @type {Headings} */
    this.headings = new Headings(this);
    this.columns = this.headings.columns;
    /** @type {Tools} */
    this.tools = new Tools(this);

    this.table.addEventListener("input", (event) =>
      this.typed(/** @type {Control} */ (event.target)),
    );
    this.table.addEventListener("focusin", (event) => this.entered(targetOf(event)));
    this.table.addEventListener("keydown", (event) => handleKey(this, event));
    this.table.addEventListener("paste", (event) => handlePaste(this, event));
    if (element.dataset.dated) this.dates = new DatedColumn(this);
    if (element.dataset.timed) new Stopwatch(this);
    if (element.dataset.aids) this.aids = new Aids(this);
    this.draw();
  }

  /** @param {string} name */
  holds(name) {
    return this.rows.some((row) => !isBlank(row[name]));
  }

  get isPaged() {
    return this.rows.length > PAGE;
  }

  get shownColumns() {
    return Object.keys(this.columns).filter((name) => !this.columns[name].heading.hidden);
  }

  refresh() {
    const isEmpty = isBlank(this.rows);
    this.element.hidden = isEmpty && !applies(this.element.dataset.when, this.form.sheet);
    if (isEmpty) this.headings.followOtherGrids();
    if (this.headings.isStale && !maybe(this.table, "tbody :focus")) this.draw();
    this.refreshAids();
  }

  refreshAids() {
    this.headings.refreshOptional();
    this.dates?.refresh();
    this.aids?.refresh();
  }

  draw() {
    this.headings.draw();
    this.lines = [];
    this.table.replaceChildren(query(this.table, "thead"));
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
      const line = new Line(this, this.first + this.lines.length);
      this.lines.push(line);
      this.table.append(line.element);
    }
    this.tools.showPaging();
  }

  edited() {
    this.draw();
    this.form.changed();
  }

  /**
   * The line and the column's name of an element in the table.
   * @param {HTMLElement} target
   */
  placeOf(target) {
    const line = this.lines.find(({ element }) => element.contains(target));
    return { line, name: target.closest("[data-field]")?.getAttribute("data-field") ?? undefined };
  }

  /** @param {Control} target */
  typed(target) {
    const { line, name = "reason" } = this.placeOf(target);
    if (!line) return;
    const before = line.row[name];
    if (isBlank(line.row)) line.adopted = { ...line.suggested };
    Object.assign(line.row, line.suggested);
    write(target, line.row, name, this.columns[name]?.menu?.value);
    // A stray key, taken back, must not leave the suggestions behind as a reading.
    if (
      line.adopted &&
      !(name in line.row) &&
      !(name in line.adopted) &&
      JSON.stringify(line.row) === JSON.stringify(line.adopted)
    ) {
      for (const each of Object.keys(line.adopted)) delete line.row[each];
    }
    this.aids?.typed(line.index, name, before);
    this.grow();
    this.setCurrent(line.index);
    this.form.changed();
  }

  /** @param {HTMLElement} target */
  entered(target) {
    const { line } = this.placeOf(target);
    if (!line) return;
    this.setCurrent(line.index);
    for (const grid of queryAll(document, ".grid.in-hand")) grid.classList.remove("in-hand");
    this.element.classList.add("in-hand");
    if (target instanceof HTMLInputElement && target.classList.contains("suggested"))
      target.select();
  }

  /** @param {number} index */
  setCurrent(index) {
    this.current = Math.max(this.first, Math.min(index, this.first + this.lines.length - 1));
    for (const line of this.lines)
      line.element.classList.toggle("current", line.index === this.current);
    this.tools.pointAt(this.lines[this.current - this.first]);
  }

  /**
   * @param {number} index
   * @param {string} [name]
   */
  focus(index, name = this.shownColumns[0]) {
    if (index < 0 || index >= this.rows.length) return;
    if (index < this.first || index >= this.first + PAGE) this.turnTo(index);
    const { controls } = this.lines[index - this.first];
    const control = controls[this.shownColumns.includes(name) ? name : this.shownColumns[0]];
    control.focus();
    if ("select" in control) control.select();
  }

  /**
   * Where typing starts in a row: past the cells that are filled in already by suggestion.
   * @param {number} index
   */
  firstToType(index) {
    return this.shownColumns.find(
      (name) => !(name in (this.lines[index - this.first]?.suggested ?? {})),
    );
  }

  /** @param {number} pages */
  turnBy(pages) {
    this.turnTo(this.first + pages * PAGE);
  }

  /** @param {number} index */
  turnTo(index) {
    this.first = index - (index % PAGE);
    this.draw();
  }

  /**
   * @param {number} index
   * @param {string} name
   * @param {string} text
   * @param {boolean} [adopting]
   */
  set(index, name, text, adopting = false) {
    while (this.rows.length <= index) this.rows.push({});
    if (adopting) Object.assign(this.rows[index], this.lines[index - this.first]?.suggested);
    if (text) this.rows[index][name] = asTyped(text, this.columns[name].menu?.value);
    else delete this.rows[index][name];
  }

  /**
   * Put in a time that was taken, and go on to the rest of its row.
   * @param {number} index
   * @param {string} name
   * @param {string} text
   */
  fill(index, name, text) {
    this.set(index, name, text, true);
    this.edited();
    this.focus(
      index,
      this.shownColumns.find((each) => isBlank(this.rows[index][each])),
    );
  }

  /** Show values that were set from outside, each column in the unit that they came in. */
  reread() {
    this.headings.reread();
    this.dates?.reread();
    this.draw();
  }

  /** @param {Marks} marks */
  mark(marks) {
    this.marks = marks;
    setFault(query(this.element, "[data-list-fault]"), marks.listFault(this.rows));
    this.element.classList.toggle("doubted", marks.doubted.has(this.rows));
    describe(this.table, marks.doubtsAt(this.rows, ""));
    for (const line of this.lines) line.mark(marks);
  }

  get home() {
    const { element } = this;
    return { element, shelf: () => shelfAfter(query(element, ".tools")), isPaged: this.isPaged };
  }

  /** @param {Place[0]} data */
  find(data) {
    return !this.element.hidden && (data === this.rows || this.rows.some((row) => row === data))
      ? this.home
      : null;
  }

  /**
   * @param {Place[0]} data
   * @param {string} name
   */
  reveal(data, name) {
    const index =
      data === this.rows
        ? this.rows.findIndex(isBlank)
        : this.rows.indexOf(/** @type {Row} */ (data));
    if (index < 0) return false;
    this.element.closest("details")?.setAttribute("open", "");
    this.focus(index, name);
    return true;
  }
}
