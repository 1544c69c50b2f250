// Adding a record in a dialog, over the sheet.

import { send, showTrouble } from "../server.js";

const dialog = document.getElementById("dialog");

/** `extras` gives further form values at the moment of sending; `added` gets the new record. */
export function askFor(url, extras, added) {
  let isSending = false;
  const ask = async (body) => {
    const { status, data, text } = await send(url, body);
    showTrouble(status, data);
    if (status === 201) {
      dialog.close();
      added(data);
    } else if (status === 200) {
      dialog.innerHTML = text;
      if (!dialog.open) dialog.showModal();
      dialog.querySelector("[aria-invalid='true']")?.focus();
    } else if (dialog.open) {
      // The page's own notice is behind the dialog.
      const notice = document.getElementById(status === 401 ? "signed-out" : "unreachable").cloneNode(true);
      dialog.querySelector(".notice")?.remove();
      dialog.prepend(Object.assign(notice, { id: "", hidden: false }));
    }
  };
  dialog.onsubmit = async (event) => {
    event.preventDefault();
    if (isSending) return;
    const body = new FormData(event.target);
    for (const [name, value] of Object.entries(extras)) body.set(name, value());
    isSending = true;
    await ask(body);
    isSending = false;
  };
  dialog.onclick = ({ target }) => {
    if ("close" in target.dataset) dialog.close();
  };
  ask();
}
