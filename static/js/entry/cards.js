// A list whose rows hold lists themselves, such as running records: one card for each.

import { copyOf, dataOf, query, queryAll } from "../dom.js";
import { Part } from "./part.js";
import {
  applies,
  describe,
  isBlank,
  latinDigits,
  localDigits,
  setFault,
  shelfAfter,
  toggleExcluded,
} from "./values.js";

/** @import { Form, Home, Place, Row } from "../types.js" */
/** @import { Marks } from "./snapshot.js" */

export class Cards {
  /** @type {{ element: HTMLElement, row: Row, part: Part }[]} */
  cards = [];
  /** @type {{ index: number, row: Row, wasPicked: boolean }[]} */
  removed = [];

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
    this.name = dataOf(element, "list");
    this.undo = this.own(".actions [data-cards-do='undo']");
    this.own(".actions [data-cards-do='add']").addEventListener("click", () => {
      this.edit(() => rows.push({}));
      query(this.cards[rows.length - 1].element, "[data-value]").focus();
    });
    this.undo.addEventListener("click", () => {
      const last = this.removed.pop();
      if (!last) return;
      const picked = this.picked;
      this.edit(() => rows.splice(last.index, 0, last.row));
      if (picked > last.index) this.pick(picked + 1);
      else if (last.wasPicked && !picked) this.pick(last.index + 1);
    });
    this.draw();
  }

  /** @param {string} selector */
  own(selector) {
    return query(this.element, `:scope > ${selector}`);
  }

  /** The number of the card that a field of the sheet names, or else zero. */
  get picked() {
    const name = this.element.dataset.pickedBy;
    return (name && Number(latinDigits(String(this.form.sheet[name] ?? "")))) || 0;
  }

  /** @param {number} number */
  pick(number) {
    const field = `[data-field=${dataOf(this.element, "pickedBy")}] [data-value]`;
    const box = query(document, field, HTMLInputElement);
    box.value = number ? localDigits(number) : "";
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** @param {() => void} change */
  edit(change) {
    change();
    this.draw();
    this.form.changed();
  }

  draw() {
    this.own("[data-cards]").replaceChildren();
    this.cards = this.rows.map((row, index) => this.drawCard(row, index));
    this.undo.hidden = !this.removed.length;
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  drawCard(row, index) {
    const element = copyOf(this.element, ":scope > template");
    this.own("[data-cards]").append(element);
    const title = `${this.element.dataset.noun} ${localDigits(index + 1)}`;
    query(element, "h3").textContent = element.ariaLabel = title;
    element.classList.toggle("excluded", row.exclude === true);

    const exclude = query(element, "[data-card='exclude']");
    exclude.textContent = dataOf(exclude, row.exclude ? "include" : "exclude");
    exclude.addEventListener("click", () => {
      this.edit(() => toggleExcluded(row));
      const next = row.exclude ? "[data-card-reason] input" : "[data-card='exclude']";
      query(this.cards[index].element, next).focus();
    });
    query(element, "[data-card='remove']").addEventListener("click", () => {
      const picked = this.picked;
      this.removed.push({ index, row, wasPicked: picked === index + 1 });
      this.edit(() => this.rows.splice(index, 1));
      if (picked > index) this.pick(picked === index + 1 ? 0 : picked - 1);
      this.undo.focus();
    });

    const reason = query(element, "[data-card-reason] input", HTMLInputElement);
    query(element, "[data-card-reason]").hidden = !row.exclude;
    reason.value = String(row.reason ?? "");
    reason.addEventListener("input", () => {
      row.reason = reason.value;
      this.form.changed();
    });
    return { element, row, part: new Part(element, row, this.form, `${this.path}.${index}.`) };
  }

  refresh() {
    this.element.hidden =
      isBlank(this.rows) && !applies(this.element.dataset.when, this.form.sheet);
    for (const { part } of this.cards) part.refresh();
  }

  reread() {
    const isCurrent = this.cards.every(
      ({ element, row }) => element.classList.contains("excluded") === (row.exclude === true),
    );
    if (!isCurrent) return this.draw();
    for (const { part } of this.cards) part.reread();
  }

  /** @param {Marks} marks */
  mark(marks) {
    setFault(this.own("[data-list-fault]"), marks.listFault(this.rows));
    for (const { element, row, part } of this.cards) {
      setFault(query(element, "[data-card-fault]"), marks.at(row, "")?.message);
      const doubts = [...marks.doubtsAt(row, ""), ...marks.doubtsAt(this.rows, "")];
      element.classList.toggle("doubted", doubts.length > 0);
      describe(element, doubts);
      for (const cell of queryAll(element, ".outcomes [data-derived]")) {
        cell.innerHTML = marks.derived(row)[dataOf(cell, "derived")] ?? "";
        if (cell.parentElement) cell.parentElement.hidden = !cell.innerHTML;
      }
      part.mark(marks);
    }
  }

  get home() {
    return { element: this.element, shelf: () => shelfAfter(this.own("[data-cards]")) };
  }

  /**
   * @param {Place[0]} data
   * @param {string} name
   * @returns {Home | null}
   */
  find(data, name) {
    if (data === this.rows) return this.home;
    for (const { element, row, part } of this.cards) {
      const found = part.find(data, name);
      if (found) return found;
      if (row === data) return { element, shelf: () => shelfAfter(query(element, ".boxes")) };
    }
    return null;
  }

  /**
   * @param {Place[0]} data
   * @param {string} name
   * @returns {boolean}
   */
  reveal(data, name) {
    if (data === this.rows) this.own(".actions button").focus();
    const card = this.cards.find(({ row }) => row === data && !name);
    if (card) query(card.element, "[data-value]").focus();
    return (
      data === this.rows || Boolean(card) || this.cards.some(({ part }) => part.reveal(data, name))
    );
  }
}
