// Taking an analysis's values from signed tests.

import { post, showTrouble } from "../server.js";
import { isBlank } from "./values.js";

const dialog = document.getElementById("dialog");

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
    const kept = data.whole ? [] : (draft.sheet[data.into] ?? []).filter((row) => !isBlank(row));
    use({ [data.into]: [...kept, ...chosen.filter(({ reports }) => !kept.some((row) => row.reports === reports))] });
  };
  dialog.showModal();
}
