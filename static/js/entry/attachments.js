// Adding and removing photos and scans without leaving the sheet.

import { byId, dataOf, maybe, query, targetOf } from "../dom.js";
import { send, showTrouble } from "../server.js";

const LARGEST = 20 * 1024 * 1024;
const PATIENCE_MS = 600_000; // a photo over a weak signal
const card = byId("attachments");
const list = query(card, "[data-attached]");
const chooser = query(card, "input", HTMLInputElement);

/** @param {string} textContent */
function showFault(textContent) {
  list.append(
    Object.assign(document.createElement("p"), { className: "fault", role: "alert", textContent }),
  );
}

/**
 * Returns what went wrong, if anything did.
 * @param {string} url
 * @param {BodyInit} body
 */
async function change(url, body) {
  chooser.disabled = true;
  const { status, text } = await send(url, body, {}, PATIENCE_MS);
  chooser.disabled = false;
  showTrouble(status);
  if (status !== 200) return card.dataset.failed;
  list.innerHTML = text;
  const fault = maybe(list, ".fault");
  fault?.remove();
  return fault?.textContent;
}

chooser.addEventListener("change", async () => {
  const faults = [];
  for (const file of chooser.files ?? []) {
    const body = new FormData();
    body.set("file", file);
    faults.push(
      file.size > LARGEST
        ? `${file.name}: ${card.dataset.tooLarge}`
        : await change(dataOf(card, "url"), body),
    );
  }
  chooser.value = "";
  for (const fault of faults) if (fault) showFault(fault);
});

list.addEventListener("click", async (event) => {
  const { dataset } = targetOf(event);
  if (!dataset.remove || !confirm(dataset.confirm)) return;
  const fault = await change(dataset.remove, "");
  if (fault) showFault(fault);
});
