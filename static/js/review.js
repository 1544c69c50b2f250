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

if (state) offerUnsent();
if (pages) {
  const { status, text } = await send(pages.dataset.pictures);
  if (status === 200) pages.innerHTML = text;
  else pages.firstElementChild.textContent = pages.dataset.failed;
}

for (const chart of document.querySelectorAll(".chart.to-scale")) {
  if (chart.dataset.lookup) offerLookup(chart);
  centre(chart);
}
