// The read-only page of a test: its PDF as pictures, and anything typed for it too late.

import { showClash } from "./clash.js";
import { dataOf, maybe, queryAll } from "./dom.js";
import { centre, offerLookup } from "./lookup.js";
import * as outbox from "./outbox.js";
import { send } from "./server.js";

/** @import { RunState } from "./types.js" */

/** @type {RunState | null} */
const state = JSON.parse(document.getElementById("state")?.textContent ?? "null");
const pages = maybe(document, "[data-pictures]");

/** @param {number} run */
function offerUnsent(run) {
  const [oldest] = outbox.entries(run);
  if (!oldest) return;
  const [key, entry] = oldest;
  showClash(entry, (settlement) => {
    outbox.forget(key);
    if ("url" in settlement) location.assign(settlement.url);
    else offerUnsent(run);
  });
}

for (const chart of queryAll(document, ".chart.to-scale")) {
  if (chart.dataset.lookup) offerLookup(chart);
  centre(chart);
}

if (state) offerUnsent(state.run);
if (pages) {
  let reply = await send(dataOf(pages, "pictures"));
  // A large report is still being drawn.
  while (reply.status === 202 && reply.location) reply = await send(reply.location);
  if (reply.status === 200) pages.innerHTML = reply.text;
  else pages.children[0].textContent = dataOf(pages, "failed");
}
