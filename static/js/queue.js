// The signing queue's keys. They go by position, so they work on a Persian keyboard too.

import { maybe, targetOf } from "./dom.js";

document.addEventListener("keydown", (event) => {
  const target = targetOf(event);
  // A key that is held down must not approve one test after another.
  if (event.repeat || event.altKey) return;
  if (event.ctrlKey || event.metaKey) {
    if (event.key === "Enter") target.closest("form")?.requestSubmit();
    return;
  }
  if (target.matches("input, textarea, select")) {
    if (event.key === "Escape") target.blur();
    return;
  }
  const control = maybe(document, `[data-key="${CSS.escape(event.code)}"]`);
  if (!control) return;
  event.preventDefault();
  const folded = control.tagName === "SUMMARY" && control.closest("details");
  if (folded) {
    folded.open = true;
    maybe(folded, "textarea")?.focus();
  } else control.click();
});
