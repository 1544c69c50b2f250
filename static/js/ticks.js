// Lists with a box in each row: one box ticks them all, and Shift ticks a run of them.

import { maybe, queryAll } from "./dom.js";

const ROWS = "input[type=checkbox][name]:not([data-apart])";

/** @param {HTMLElement} list */
export function offerTicks(list) {
  const all = maybe(list, "[data-tick-all]", HTMLInputElement);
  const boxes = queryAll(list, ROWS, HTMLInputElement);
  let last = 0;

  function showCount() {
    if (!all) return;
    all.checked = boxes.length > 0 && boxes.every((box) => box.checked);
    all.indeterminate = !all.checked && boxes.some((box) => box.checked);
  }

  all?.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
  });
  boxes.forEach((box, place) => {
    box.addEventListener("click", ({ shiftKey }) => {
      const between = shiftKey ? boxes.slice(Math.min(last, place), Math.max(last, place) + 1) : [];
      for (const other of between) other.checked = box.checked;
      last = place;
      showCount();
    });
  });
  showCount();
}
