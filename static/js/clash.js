// When the server holds another version than the one that was edited, the person chooses.

import { post, showTrouble } from "./server.js";

const panel = document.getElementById("clash");

/**
 * Show the differences for an outbox entry. `settle(draft, saved)` is called with the draft to go
 * on with and the server's {version, base}, or with a null draft and an address once it is copied.
 * Returns false if the server could not be asked.
 */
export async function showClash(entry, settle) {
  const compare = () => post(entry.urls.compare, { base: entry.base, draft: entry.draft });
  const compared = entry.draft;
  const { data: shown } = await compare();
  if (!shown?.version) return false;
  const saved = { version: shown.version, base: shown.theirs };
  const close = (...outcome) => {
    panel.hidden = true;
    settle(...outcome);
  };
  if (shown.same && entry.draft === compared) {
    close(shown.theirs, saved);
    return true;
  }
  const wasHidden = panel.hidden;
  panel.innerHTML = shown.html;
  panel.hidden = false;
  if (wasHidden) panel.scrollIntoView({ block: "nearest" });
  panel.onclick = async ({ target: { dataset } }) => {
    if (!dataset.choice || (dataset.confirm && !confirm(dataset.confirm))) return;
    if (dataset.choice === "copy") {
      const { status, data } = await post(entry.urls.copy, { draft: entry.draft });
      showTrouble(status);
      if (data?.url) close(null, { url: data.url });
    } else if (dataset.choice === "theirs") {
      close(shown.theirs, saved);
    } else if (dataset.choice === "mine") {
      close(entry.draft, saved);
    } else if (entry.draft === compared) {
      close(shown.combined, saved);
    } else {
      await showClash(entry, settle); // more was typed since the two were combined
    }
  };
  return true;
}
