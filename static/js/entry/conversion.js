// The account of how a logger's record became these readings. An import writes it; nobody types it.

import { dataOf, query } from "../dom.js";
import { isBlank, shelfAfter } from "./values.js";

/** @import { Form, Row } from "../types.js" */
/** @import { Marks } from "./snapshot.js" */

export class Conversion {
  /**
   * @param {HTMLElement} element
   * @param {Row} data
   * @param {Form} form
   */
  constructor(element, data, form) {
    this.element = element;
    this.data = data;
    this.name = dataOf(element, "conversion");
    const remove = query(element, "button");
    remove.addEventListener("click", () => {
      if (!confirm(dataOf(remove, "confirm"))) return;
      delete data[this.name];
      form.changed();
    });
  }

  refresh() {
    this.element.hidden = isBlank(this.data[this.name]);
  }

  reread() {
    this.refresh();
  }

  /** @param {Marks} marks */
  mark(marks) {
    query(this.element, "[data-in-words]").textContent = marks.conversions.get(this.data) ?? "";
  }

  get home() {
    return { element: this.element, shelf: () => shelfAfter(this.element) };
  }

  find() {
    return null;
  }

  reveal() {
    return false;
  }
}
