// Taking an analysis's values from signed tests.

import { post, showTrouble } from "../server.js";

const dialog = document.getElementById("dialog");

/** A row that no test speaks for keeps what was typed for it. */
function replaced(rows, chosen) {
  const typed = rows.filter((row) => !row.reports);
  return chosen.map((offer) => {
    const place = offer.reports ? -1 : typed.findIndex((row) => (row.name ?? "") === offer.name);
    return place < 0 ? offer : { ...typed.splice(place, 1)[0], ...offer };
  });
}

/** A later revision of a report takes the earlier one's row. */
function merged(rows, chosen) {
  const original = (row) => String(row.reports ?? "").replace(/-R\d+$/, "");
  const later = (row) => chosen.find((offer) => original(offer) === original(row) && offer.reports !== row.reports);
  const added = chosen.filter((offer) => !rows.some((row) => original(row) === original(offer)));
  return [...rows.map((row) => ({ ...row, ...later(row) })), ...added];
}

/** `use(values)` gets the fields to put on the sheet. */
export async function takeOffers(url, draft, use) {
  const { status, data } = await post(url, { draft });
  showTrouble(status, data);
  if (!data?.html) return;
  dialog.innerHTML = data.html;
  dialog.onclick = ({ target }) => {
    if ("close" in target.dataset) dialog.close();
  };
  dialog.onsubmit = (event) => {
    event.preventDefault();
    const chosen = new FormData(event.target).getAll("offer").map((place) => data.offers[place]);
    dialog.close();
    if (!data.into) return use(Object.assign({}, ...chosen));
    use({ [data.into]: (data.whole ? replaced : merged)(draft.sheet[data.into] ?? [], chosen) });
  };
  dialog.showModal();
}
