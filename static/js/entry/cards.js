// A list whose rows hold lists themselves, such as running records: one card for each.

import { Part } from "./part.js";
import { describe, localDigits, setFault, shelfAfter, toggleExcluded } from "./values.js";

export class Cards {
  constructor(element, rows, form, path) {
    Object.assign(this, { element, rows, form, path, name: element.dataset.list, removed: [] });
    this.own = (selector) => element.querySelector(`:scope > ${selector}`);
    this.undo = this.own(".actions [data-cards-do='undo']");
    this.own(".actions [data-cards-do='add']").addEventListener("click", () => {
      this.edit(() => rows.push({}));
      this.cards.at(-1).element.querySelector("[data-value]").focus();
    });
    this.undo.addEventListener("click", () => this.edit(() => rows.splice(...this.removed.pop())));
    this.draw();
  }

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

  drawCard(row, index) {
    const element = this.own("template").content.firstElementChild.cloneNode(true);
    this.own("[data-cards]").append(element);
    const title = `${this.element.dataset.noun} ${localDigits(index + 1)}`;
    element.querySelector("h3").textContent = element.ariaLabel = title;
    element.classList.toggle("excluded", row.exclude === true);

    const exclude = element.querySelector("[data-card='exclude']");
    exclude.textContent = exclude.dataset[row.exclude ? "include" : "exclude"];
    exclude.addEventListener("click", () => {
      this.edit(() => toggleExcluded(row));
      const next = row.exclude ? "[data-card-reason] input" : "[data-card='exclude']";
      this.cards[index].element.querySelector(next).focus();
    });
    element.querySelector("[data-card='remove']").addEventListener("click", () => {
      this.edit(() => this.removed.push([index, 0, ...this.rows.splice(index, 1)]));
      this.undo.focus();
    });

    const reason = element.querySelector("[data-card-reason] input");
    reason.parentElement.hidden = !row.exclude;
    reason.value = row.reason ?? "";
    reason.addEventListener("input", () => {
      row.reason = reason.value;
      this.form.changed();
    });
    return { element, row, part: new Part(element, row, this.form, `${this.path}.${index}.`) };
  }

  refresh() {
    for (const { part } of this.cards) part.refresh();
  }

  reread() {
    const isDrawnAs = ({ element, row }) => element.classList.contains("excluded") === (row.exclude === true);
    if (!this.cards.every(isDrawnAs)) return this.draw();
    for (const { part } of this.cards) part.reread();
  }

  mark(marks) {
    setFault(this.own("[data-list-fault]"), marks.listFault(this.rows));
    for (const { element, row, part } of this.cards) {
      setFault(element.querySelector("[data-card-fault]"), marks.at(row, "")?.message);
      const doubts = [...marks.doubtsAt(row, ""), ...marks.doubtsAt(this.rows, "")];
      element.classList.toggle("doubted", doubts.length > 0);
      describe(element, doubts);
      for (const cell of element.querySelectorAll(".outcomes [data-derived]")) {
        cell.innerHTML = marks.derived(row)[cell.dataset.derived] ?? "";
        cell.parentElement.hidden = !cell.innerHTML;
      }
      part.mark(marks);
    }
  }

  get home() {
    return { element: this.element, shelf: () => shelfAfter(this.own("[data-cards]")) };
  }

  find(data, name) {
    if (data === this.rows) return this.home;
    for (const { element, row, part } of this.cards) {
      const found = part.find(data, name);
      if (found) return found;
      if (row === data) return { element, shelf: () => shelfAfter(element.querySelector(".boxes")) };
    }
    return null;
  }

  reveal(data, name) {
    if (data === this.rows) this.own(".actions button").focus();
    const card = this.cards.find(({ row }) => row === data && !name);
    card?.element.querySelector("[data-value]").focus();
    return data === this.rows || Boolean(card) || this.cards.some(({ part }) => part.reveal(data, name));
  }
}
