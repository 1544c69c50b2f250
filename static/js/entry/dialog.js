// Adding a record in a dialog, over the sheet.

import { byId, maybe, targetOf } from "../dom.js";
import { send, showTrouble } from "../server.js";

/** @import { Choice } from "../types.js" */

const dialog = byId("dialog", HTMLDialogElement);

/**
 * `extras` gives further form values at the moment of sending; `added` gets the new record.
 * @template {Choice} Added
 * @param {string} url
 * @param {Record<string, () => string>} extras
 * @param {(record: Added) => void} added
 */
export function askFor(url, extras, added) {
  let isSending = false;
  /** @param {FormData} [body] */
  const ask = async (body) => {
    const { status, data, text } = await send(url, body);
    showTrouble(status, data);
    if (status === 201) {
      dialog.close();
      added(/** @type {Added} */ (data));
    } else if (status === 200) {
      dialog.innerHTML = text;
      if (!dialog.open) dialog.showModal();
      maybe(dialog, "[aria-invalid='true']")?.focus();
    } else if (dialog.open) {
      // The page's own notice is behind the dialog.
      const notice = byId(status === 401 ? "signed-out" : "unreachable").cloneNode(true);
      maybe(dialog, ".notice")?.remove();
      dialog.prepend(Object.assign(notice, { id: "", hidden: false }));
    }
  };
  dialog.onsubmit = async (event) => {
    event.preventDefault();
    if (isSending) return;
    const body = new FormData(/** @type {HTMLFormElement} */ (event.target));
    for (const [name, value] of Object.entries(extras)) body.set(name, value());
    isSending = true;
    await ask(body);
    isSending = false;
  };
  dialog.onclick = (event) => {
    if ("close" in targetOf(event).dataset) dialog.close();
  };
  ask();
}
