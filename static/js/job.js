// Follows a job to its end, then fetches its file.

import { byId, dataOf, maybe, query } from "./dom.js";
import { send, showTrouble } from "./server.js";

const element = byId("job");
const isOver = () => ["done", "failed"].includes(dataOf(query(element, "[data-state]"), "state"));

let shown = "";
while (!isOver()) {
  await new Promise((resume) => setTimeout(resume, 600));
  const { status, text } = await send(location.href);
  showTrouble(status);
  if (status === 200 && text.includes("data-state") && text !== shown)
    element.innerHTML = shown = text;
}

// Only for the person who has just asked for it, and not again on a reload.
if (location.hash === "#download") {
  history.replaceState(null, "", location.pathname);
  maybe(element, "a[download]")?.click();
}
