// Binds one object of the sheet to its boxes and lists. The sheet is the truth; the page shows it.

import { dataOf, maybe, query, queryAll } from "../dom.js";
import { Cards } from "./cards.js";
import { Conversion } from "./conversion.js";
import { Grid } from "./grid.js";
import { nowAsTyped } from "./moments.js";
import {
  applies,
  chooseUnit,
  holdsADate,
  isBlank,
  markControl,
  newId,
  rowsOf,
  setFault,
  shelfAfter,
  show,
  write,
} from "./values.js";

/** @import { Control, Form, Home, Place, Row } from "../types.js" */
/** @import { Marks } from "./snapshot.js" */

class Box {
  /**
   * @param {HTMLElement} element
   * @param {Row} data
   * @param {Form} form
   */
  constructor(element, data, form) {
    this.element = element;
    this.data = data;
    this.form = form;
    this.name = dataOf(element, "field");
    this.control = /** @type {Control} */ (query(element, "[data-value]"));
    this.menu = maybe(element, "[data-unit]", HTMLSelectElement);
    query(element, "label", HTMLLabelElement).htmlFor = this.control.id = newId();
    this.now = maybe(element, "[data-now]");
    this.now?.addEventListener("click", () => {
      this.pressed(nowAsTyped());
      this.control.focus();
    });
    this.reread();
    element.addEventListener("input", ({ target }) => {
      if (this.menu && target === this.menu)
        form.units[dataOf(this.menu, "unit")] = this.menu.value;
      write(this.control, data, this.name, this.menu?.value);
      form.changed();
    });
    for (const button of queryAll(element, "[data-key]")) {
      button.addEventListener("click", () => this.pressed(dataOf(button, "key")));
    }
  }

  reread() {
    if (this.menu) chooseUnit(this.menu, [this.data[this.name]], this.form.units);
    show(this.control, this.data[this.name], this.menu?.value);
  }

  /**
   * For what a phone's keypad lacks: the minus sign, and the word for a dry hole.
   * @param {string} key
   */
  pressed(key) {
    const text = this.control.value;
    this.control.value = key !== "-" ? key : /^[-−]/.test(text) ? text.slice(1) : `-${text}`;
    this.control.dispatchEvent(new Event("input", { bubbles: true }));
    if (key === "-") this.control.focus();
  }

  refresh() {
    this.element.hidden =
      !applies(this.element.dataset.when, this.form.sheet) &&
      isBlank(this.data[this.name]) &&
      document.activeElement !== this.control;
    if (!this.now) return;
    this.now.hidden = !isBlank(this.data[this.name]);
    this.element.classList.toggle("holds-dates", holdsADate(this.data[this.name]));
  }

  /** @param {Marks} marks */
  mark(marks) {
    const problem = marks.at(this.data, this.name);
    const fault = query(this.element, ".fault");
    const isShown = problem && (!problem.missing || marks.insistent);
    setFault(fault, isShown && problem.message ? problem.message : null);
    const doubts = marks.doubtsAt(this.data, this.name);
    markControl(this.control, fault, isShown, doubts);
    this.element.classList.toggle("doubted", doubts.length > 0);
    if (isShown) this.element.closest("details")?.setAttribute("open", "");
    const inWords = maybe(this.element, "[data-in-words]");
    if (inWords) inWords.textContent = marks.dates[this.name] ?? "";
  }

  /** Words go below the whole run of boxes that this is one of, so as not to split it. */
  get home() {
    /** @type {Element} */
    let last = this.element;
    while (last.nextElementSibling?.matches(".field")) last = last.nextElementSibling;
    return { element: this.element, shelf: () => shelfAfter(last) };
  }

  /**
   * @param {Place[0]} data
   * @param {string} name
   */
  find(data, name) {
    return data === this.data && name === this.name && !this.element.hidden ? this.home : null;
  }

  /**
   * @param {Place[0]} data
   * @param {string} name
   */
  reveal(data, name) {
    if (data !== this.data || name !== this.name) return false;
    this.element.closest("details")?.setAttribute("open", "");
    this.control.focus();
    return true;
  }
}

export class Part {
  /**
   * @param {HTMLElement} element
   * @param {Row} data
   * @param {Form} form
   * @param {string} [path]
   */
  constructor(element, data, form, path = "") {
    /** @param {string} selector */
    const own = (selector) =>
      queryAll(element, selector).filter((each) => each.closest("[data-scope]") === element);
    const boxes = own(".field[data-field]").map((each) => new Box(each, data, form));
    const conversions = own("[data-conversion]").map((note) => new Conversion(note, data, form));
    const lists = own("[data-list]").map((each) => {
      const name = dataOf(each, "list");
      if (!Array.isArray(data[name])) data[name] = [];
      const List = each.dataset.layout === "grid" ? Grid : Cards;
      const list = new List(each, rowsOf(data[name]), form, `${path}${name}`);
      if (list instanceof Grid && conversions.length) list.holder = data;
      return list;
    });
    /** @type {(Box | Grid | Cards | Conversion)[]} */
    this.members = [...boxes, ...lists, ...conversions];
    for (const member of this.members) {
      if (!isBlank(data[member.name])) member.element.closest("details")?.setAttribute("open", "");
    }
  }

  /** Follow what other parts of the sheet now say: the method, the units, the last meter reading. */
  refresh() {
    for (const member of this.members) member.refresh();
  }

  /** @param {Marks} marks */
  mark(marks) {
    for (const member of this.members) member.mark(marks);
  }

  /** Show values that were set from outside, as by a mend. */
  reread() {
    for (const member of this.members) member.reread();
  }

  /**
   * Where a field, a row or a list is drawn: its `element`, and a `shelf()` for words about it.
   * @param {Place[0]} data
   * @param {string} name
   * @returns {Home | null}
   */
  find(data, name) {
    for (const member of this.members) {
      const found = member.find(data, name);
      if (found) return found;
    }
    return null;
  }

  /**
   * The same for what is about no value in particular: the first readings, or the first boxes.
   * @returns {Home}
   */
  get readings() {
    const shown = this.members.filter(
      ({ element }) => !element.hidden && !element.closest("details"),
    );
    return (
      shown.find((member) => "rows" in member && !isBlank(member.rows)) ??
      shown[0] ??
      this.members[0]
    ).home;
  }

  /**
   * Put the cursor on a field, a row or a list.
   * @param {Place[0]} data
   * @param {string} name
   * @returns {boolean}
   */
  reveal(data, name) {
    return this.members.some((member) => member.reveal(data, name));
  }
}
