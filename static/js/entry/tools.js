// The buttons under a grid, which act on whole rows, and the way back from what they did.

import { dataOf, query, targetOf } from "../dom.js";
import { isBlank, toggleExcluded } from "./values.js";

/** @import { Row } from "../types.js" */
/** @import { Grid } from "./grid.js" */
/** @import { Line } from "./line.js" */

const ACTIONS = /** @type {const} */ ([
  "exclude",
  "insert",
  "remove",
  "undo",
  "file",
  "earlier",
  "later",
  "last",
]);

export class Tools {
  /** @type {{ index: number, undo: () => void }[]} */
  undoable = [];

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    query(grid.element, ".tools").addEventListener("click", (event) => {
      const action = ACTIONS.find((name) => name === targetOf(event).dataset.do);
      if (action) this[action]();
    });
  }

  /** @param {(typeof ACTIONS)[number]} name */
  button(name) {
    return query(this.grid.element, `[data-do="${name}"]`, HTMLButtonElement);
  }

  /** @param {Line} line */
  pointAt({ row, title, index }) {
    const exclude = this.button("exclude");
    query(this.grid.element, "[data-current]").textContent = title;
    exclude.textContent = dataOf(exclude, row.exclude ? "include" : "exclude");
    exclude.disabled = this.button("insert").disabled = isBlank(row);
    this.button("remove").disabled = index === this.grid.rows.length - 1;
    this.button("undo").hidden = !this.undoable.length;
  }

  showPaging() {
    const { element, rows, first, lines, isPaged } = this.grid;
    query(element, ".paging").hidden = !isPaged;
    this.button("earlier").disabled = first === 0;
    this.button("later").disabled = this.button("last").disabled =
      first + lines.length >= rows.length;
  }

  /**
   * Call before writing over `count` rows from `index`, so that it can be undone.
   * @param {number} index
   * @param {number} count
   */
  remember(index, count) {
    while (this.grid.rows.length < index + count) this.grid.rows.push({});
    const copies = this.grid.rows
      .slice(index, index + count)
      .map((row) => ({ row, copy: { ...row } }));
    const undo = () => {
      for (const { row, copy } of copies) {
        for (const name of Object.keys(row)) delete row[name];
        Object.assign(row, copy);
      }
    };
    this.undoable.push({ index, undo });
  }

  exclude() {
    toggleExcluded(this.grid.rows[this.grid.current]);
    this.grid.edited();
    if (this.grid.rows[this.grid.current].exclude)
      this.grid.lines[this.grid.current - this.grid.first].reason.focus();
  }

  insert() {
    this.grid.rows.splice(this.grid.current, 0, {});
    this.grid.edited();
    this.grid.focus(this.grid.current);
  }

  remove() {
    const [index, [row]] = [this.grid.current, this.grid.rows.splice(this.grid.current, 1)];
    this.undoable.push({ index, undo: () => this.grid.rows.splice(index, 0, row) });
    this.grid.edited();
    this.button("undo").focus();
  }

  undo() {
    const last = this.undoable.pop();
    if (!last) return;
    last.undo();
    this.grid.edited();
    this.grid.focus(last.index);
  }

  /** @param {File} [given] */
  file(given) {
    this.grid.form.importTable?.(this.grid, given);
  }

  /**
   * @param {Row[]} rows
   * @param {boolean} keeping
   * @param {string} [conversion] how a logger's figures became these rows
   */
  take(rows, keeping, conversion = "") {
    const { holder } = this.grid;
    const [before, earlier] = [[...this.grid.rows], String(holder.conversion ?? "")];
    /**
     * @param {Row[]} held
     * @param {string} account
     */
    const hold = (held, account) => {
      holder.conversion = account.trim();
      this.grid.rows.length = 0;
      for (const row of held) this.grid.rows.push(row); // too many to spread
    };
    const kept = keeping ? before.filter((row) => !isBlank(row)) : [];
    hold(kept.concat(rows), keeping ? `${earlier}\n${conversion}` : conversion);
    this.undoable.push({ index: 0, undo: () => hold(before, earlier) });
    this.grid.reread();
    this.grid.form.changed();
  }

  earlier() {
    this.grid.turnBy(-1);
  }

  later() {
    this.grid.turnBy(1);
  }

  last() {
    this.grid.turnTo(this.grid.rows.length - 1);
  }
}
