// The read-only page of a test: its PDF as pictures, and anything typed for it too late.

import { centre, offerLookup } from "./lookup.js";
import { showClash } from "./clash.js";
import * as outbox from "./outbox.js";
import { send } from "./server.js";

const state = JSON.parse(document.getElementById("state")?.textContent ?? "null");
const pages = document.querySelector("[data-pictures]");

function offerUnsent() {
  const [[key, entry] = []] = outbox.entries(state.run);
  if (!entry) return;
  showClash(entry, (_draft, { url }) => {
    outbox.forget(key);
    if (url) location.assign(url);
    else offerUnsent();
  });
}

for (const chart of document.querySelectorAll(".chart.to-scale")) {
  if (chart.dataset.lookup) offerLookup(chart);
  centre(chart);
}

if (state) offerUnsent();
if (pages) {
  let reply = await send(pages.dataset.pictures);
  while (reply.status === 202) reply = await send(reply.location); // a large report is still being drawn
  if (reply.status === 200) pages.innerHTML = reply.text;
  else pages.firstElementChild.textContent = pages.dataset.failed;
}
