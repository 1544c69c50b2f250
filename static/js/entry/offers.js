// Taking an analysis's values from signed tests.

import { byId, targetOf } from "../dom.js";
import { post, showTrouble } from "../server.js";
import { rowsOf } from "./values.js";

/** @import { Draft, Offers, Reply, Row } from "../types.js" */

const dialog = byId("dialog", HTMLDialogElement);

/**
 * A row that no test speaks for keeps what was typed for it.
 * @param {Row[]} rows
 * @param {Row[]} chosen
 */
function replaced(rows, chosen) {
  const typed = rows.filter((row) => !row.reports);
  return chosen.map((offer) => {
    const place = offer.reports ? -1 : typed.findIndex((row) => (row.name ?? "") === offer.name);
    return place < 0 ? offer : { ...typed.splice(place, 1)[0], ...offer };
  });
}

/**
 * A later revision of a report takes the earlier one's row.
 * @param {Row[]} rows
 * @param {Row[]} chosen
 */
function merged(rows, chosen) {
  /** @param {Row} row */
  const original = (row) => String(row.reports ?? "").replace(/-R\d+$/, "");
  /** @param {Row} row */
  const later = (row) =>
    chosen.find((offer) => original(offer) === original(row) && offer.reports !== row.reports);
  const added = chosen.filter((offer) => !rows.some((row) => original(row) === original(offer)));
  return [...rows.map((row) => ({ ...row, ...later(row) })), ...added];
}

/**
 * `use` gets the fields to put on the sheet.
 * @param {string} url
 * @param {Draft} draft
 * @param {(values: Row) => void} use
 */
export async function takeOffers(url, draft, use) {
  /** @type {Reply<Offers>} */
  const { status, data } = await post(url, { draft });
  showTrouble(status, data);
  if (!data?.html) return;
  dialog.innerHTML = data.html;
  dialog.onclick = (event) => {
    if ("close" in targetOf(event).dataset) dialog.close();
  };
  dialog.onsubmit = (event) => {
    event.preventDefault();
    const chosen = new FormData(/** @type {HTMLFormElement} */ (event.target))
      .getAll("offer")
      .map((place) => data.offers[Number(place)]);
    dialog.close();
    if (!data.into) return use(Object.assign({}, ...chosen));
    use({ [data.into]: (data.whole ? replaced : merged)(rowsOf(draft.sheet[data.into]), chosen) });
  };
  dialog.showModal();
}
