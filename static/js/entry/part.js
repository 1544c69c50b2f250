// Binds one object of the sheet to its boxes and lists. The sheet is the truth; the page shows it.

import { Cards } from "./cards.js";
import { Grid } from "./grid.js";
import { applies, chooseUnit, isBlank, markControl, newId, setFault, show, write } from "./values.js";

class Box {
  constructor(element, data, form) {
    Object.assign(this, { element, data, form, name: element.dataset.field });
    this.control = element.querySelector("[data-value]");
    this.menu = element.querySelector("[data-unit]");
    element.querySelector("label").htmlFor = this.control.id = newId();
    if (this.menu) chooseUnit(this.menu, [data[this.name]], form.units);
    show(this.control, data[this.name], this.menu?.value);
    element.addEventListener("input", ({ target }) => {
      if (target === this.menu) form.units[this.menu.dataset.unit] = this.menu.value;
      write(this.control, data, this.name, this.menu?.value);
      form.changed();
    });
    for (const button of element.querySelectorAll("[data-key]")) {
      button.addEventListener("click", () => this.pressed(button.dataset.key));
    }
  }

  /** For what a phone's keypad lacks: the minus sign, and the word for a dry hole. */
  pressed(key) {
    const text = this.control.value;
    this.control.value = key !== "-" ? key : /^[-−]/.test(text) ? text.slice(1) : `-${text}`;
    this.control.dispatchEvent(new Event("input", { bubbles: true }));
    if (key === "-") this.control.focus();
  }

  refresh() {
    this.element.hidden = !applies(this.element.dataset.when, this.form.sheet) && isBlank(this.data[this.name]) && document.activeElement !== this.control;
  }

  mark(marks) {
    const problem = marks.at(this.data, this.name);
    const fault = this.element.querySelector(".fault");
    const isShown = problem && (!problem.missing || marks.insistent);
    setFault(fault, isShown && problem.message ? problem.message : null);
    markControl(this.control, fault, isShown);
    if (isShown) this.element.closest("details")?.setAttribute("open", "");
    const inWords = this.element.querySelector("[data-in-words]");
    if (inWords) inWords.textContent = marks.dates[this.name] ?? "";
  }

  reveal(data, name) {
    if (data !== this.data || name !== this.name) return false;
    this.element.closest("details")?.setAttribute("open", "");
    this.control.focus();
    return true;
  }
}

export class Part {
  /** `form` has the `sheet`, the chosen `units`, and `changed()` to call after each edit. */
  constructor(element, data, form, path = "") {
    const own = (selector) =>
      [...element.querySelectorAll(selector)].filter((each) => each.closest("[data-scope]") === element);
    const boxes = own(".field[data-field]").map((each) => new Box(each, data, form));
    const lists = own("[data-list]").map((each) => {
      const name = each.dataset.list;
      if (!Array.isArray(data[name])) data[name] = [];
      const List = each.dataset.layout === "grid" ? Grid : Cards;
      return new List(each, data[name], form, `${path}${name}`);
    });
    this.members = [...boxes, ...lists];
    for (const member of this.members) {
      if (!isBlank(data[member.name])) member.element.closest("details")?.setAttribute("open", "");
    }
  }

  /** Follow what other parts of the sheet now say: the method, the units, the last meter reading. */
  refresh() {
    for (const member of this.members) member.refresh();
  }

  mark(marks) {
    for (const member of this.members) member.mark(marks);
  }

  /** Put the cursor on a field, a row or a list. */
  reveal(data, name) {
    return this.members.some((member) => member.reveal(data, name));
  }
}
