// When the server holds another version than the one that was edited, the person chooses.

import { byId, targetOf } from "./dom.js";
import { post, showTrouble } from "./server.js";

/** @import { Comparison, Entry, Reply, Settlement } from "./types.js" */

const panel = byId("clash");

/**
 * Show the differences for an outbox entry. `settle` is called with what the person chose.
 * Returns false if the server could not be asked.
 * @param {Entry} entry
 * @param {(settlement: Settlement) => void} settle
 * @returns {Promise<boolean>}
 */
export async function showClash(entry, settle) {
  const compared = entry.draft;
  /** @type {Reply<Comparison>} */
  const { data: shown } = await post(entry.urls.compare, { base: entry.base, draft: compared });
  if (!shown?.version) return false;
  const saved = { version: shown.version, base: shown.theirs };
  /** @param {Settlement} settlement */
  const close = (settlement) => {
    panel.hidden = true;
    settle(settlement);
  };
  if (shown.same && entry.draft === compared) {
    close({ ...saved, draft: shown.theirs });
    return true;
  }
  const wasHidden = panel.hidden;
  panel.innerHTML = shown.html;
  panel.hidden = false;
  if (wasHidden) panel.scrollIntoView({ block: "nearest" });
  panel.onclick = async (event) => {
    const { dataset } = targetOf(event);
    if (!dataset.choice || (dataset.confirm && !confirm(dataset.confirm))) return;
    if (dataset.choice === "copy") {
      /** @type {Reply<{ url: string }>} */
      const { status, data } = await post(entry.urls.copy, { draft: entry.draft });
      showTrouble(status);
      if (data?.url) close({ url: data.url });
    } else if (dataset.choice === "theirs") {
      close({ ...saved, draft: shown.theirs });
    } else if (dataset.choice === "mine") {
      close({ ...saved, draft: entry.draft });
    } else if (entry.draft === compared) {
      close({ ...saved, draft: shown.combined });
    } else {
      await showClash(entry, settle); // more was typed since the two were combined
    }
  };
  return true;
}
