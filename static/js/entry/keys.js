// Moving about a grid by keyboard, and pasting a block of cells into it.

import { maybe, targetOf } from "../dom.js";
import { withMoments } from "./moments.js";

/** @import { Grid } from "./grid.js" */

/**
 * @param {Grid} grid
 * @param {KeyboardEvent} event
 */
export function handleKey(grid, event) {
  const { line, name } = grid.placeOf(targetOf(event));
  if (!line || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Enter" && targetOf(event).tagName === "BUTTON") return;
  const columns = grid.shownColumns;
  const isLastCell = name === columns.at(-1) && line === grid.lines.at(-1);
  if (event.key === "Escape") {
    maybe(grid.element, ".tools button:enabled:not([hidden])")?.focus();
  } else if (
    name &&
    targetOf(event).tagName === "INPUT" &&
    ["ArrowUp", "ArrowDown"].includes(event.key)
  ) {
    grid.focus(line.index + (event.key === "ArrowUp" ? -1 : 1), name);
  } else if (event.key === "Enter" || (event.key === "Tab" && !event.shiftKey && isLastCell)) {
    const cell = line.index * columns.length + (name ? columns.indexOf(name) : columns.length - 1);
    const next = cell + (event.shiftKey ? -1 : 1);
    const row = Math.floor(next / columns.length);
    if (event.key === "Tab" && row >= grid.rows.length) return; // out of the grid, as usual
    const startsRow = next % columns.length === 0 && !event.shiftKey && event.key === "Enter";
    grid.focus(row, startsRow ? grid.firstToType(row) : columns[next % columns.length]);
  } else {
    return;
  }
  event.preventDefault();
}

// Left to the browser, the cells "5" and "250" would be pasted into one as "5 250".
/**
 * @param {Grid} grid
 * @param {ClipboardEvent} event
 */
export function handlePaste(grid, event) {
  const { line, name } = grid.placeOf(targetOf(event));
  const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/[\r\n]+$/, "");
  if (!line || !name || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const columns = grid.shownColumns.slice(grid.shownColumns.indexOf(name));
  const lines = text.split(/\r\n|\r|\n/);
  // Headings say which column is which, and in what unit; that is for the table reader.
  const hasHeadings =
    lines.length > 1 &&
    lines[0].split("\t").some((cell) => /^\s*\p{L}/u.test(cell)) &&
    !/(^|\t)\s*[-−]?\p{N}/u.test(lines[0]);
  if (hasHeadings && grid.form.importTable) return grid.tools.file(new File([text], "pasted.tsv"));
  grid.tools.remember(line.index, lines.length);
  const block = lines.map((pasted) => pasted.replace(/\t+$/, "").split("\t"));
  (name === grid.dates?.name ? withMoments(block) : block).forEach((cells, offset) => {
    // Cells that have no column stay in sight, in the last one, where they are marked as wrong.
    const fitted = [
      ...cells.slice(0, columns.length - 1),
      cells.slice(columns.length - 1).join(" | "),
    ];
    cells.slice(0, columns.length).forEach((_cell, place) => {
      grid.set(line.index + offset, columns[place], fitted[place].trim());
    });
  });
  grid.edited();
  grid.focus(line.index, name);
}
