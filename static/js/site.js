// What every signed-in page does: guard its forms, and send readings that a closed page left.

import { byId, dataOf, maybe, query, queryAll } from "./dom.js";
import * as outbox from "./outbox.js";
import { send, showTrouble, user } from "./server.js";
import { offerTicks } from "./ticks.js";

/** @import { Reply } from "./types.js" */

const RETRY_MS = 10_000;
/** @type {number | undefined} */
const openRun = JSON.parse(document.getElementById("state")?.textContent ?? "{}").run;

// A form sent after the login has expired, or with no network, would lose what was typed in it.
document.addEventListener("submit", async (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (event.defaultPrevented || form.method !== "post" || "anySession" in form.dataset) return;
  if (event.submitter?.hasAttribute("formtarget")) return; // this page stays, with all that it holds
  event.preventDefault();
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy === "true" || (question && !confirm(question))) return;
  form.ariaBusy = "true";
  /** @type {Reply<{ user: number, csrf: string }>} */
  const { status, data } = await send(dataOf(document.body, "sessionUrl"));
  const isMine = data?.user === user;
  showTrouble(status === 200 && !isMine ? 401 : status);
  if (!isMine) {
    form.ariaBusy = null;
    return;
  }
  query(form, "[name=csrfmiddlewaretoken]", HTMLInputElement).value = data.csrf;
  const { name, value } = /** @type {HTMLButtonElement | null} */ (event.submitter) ?? {};
  if (name)
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  form.submit();
});

addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

for (const button of queryAll(document, "[data-copy]")) {
  button.addEventListener("click", () => {
    /** @type {HTMLInputElement | HTMLTextAreaElement} */ (byId(dataOf(button, "copy"))).select();
    // The newer clipboard interface is missing on a lab network without TLS.
    if (document.execCommand("copy")) button.textContent = dataOf(button, "done");
  });
}

for (const formset of queryAll(document, "[data-formset]")) {
  query(formset, "[data-add]").addEventListener("click", () => {
    const total = query(formset, "[name$='TOTAL_FORMS']", HTMLInputElement);
    const rows = query(formset, "[data-rows]");
    const row = query(formset, "template").innerHTML.replaceAll("__prefix__", total.value);
    total.value = String(Number(total.value) + 1);
    rows.insertAdjacentHTML("beforeend", row);
    query(rows, ":scope > :last-child input").focus();
  });
}

for (const list of queryAll(document, "[data-ticks]")) offerTicks(list);

maybe(document, "form [aria-invalid='true']")?.focus();

const leftBehind = () =>
  outbox.entries().filter(([, entry]) => entry.run !== openRun && outbox.isAbandoned(entry));

async function sendLeftBehind() {
  for (const [key, entry] of leftBehind()) {
    if (entry.refused) continue;
    let status = 200;
    while (status === 200 && !outbox.isDelivered(entry)) ({ status } = await outbox.deliver(entry));
    if (!leftBehind().some(([each]) => each === key)) continue; // its page has taken it back
    if (status === 200) outbox.forget(key);
    else outbox.keep(key, { ...entry, refused: status === 400 || status === 409 });
  }
  const links = leftBehind().map(([, entry]) => {
    const item = document.createElement("li");
    item.append(
      Object.assign(document.createElement("a"), {
        href: entry.urls.page,
        textContent: entry.title,
      }),
    );
    return item;
  });
  const notice = byId("unsent");
  if (query(notice, "ul").textContent !== links.map((link) => link.textContent).join("")) {
    query(notice, "ul").replaceChildren(...links);
  }
  notice.hidden = !links.length;
}

let sending = Promise.resolve();
const sendSoon = () => {
  sending = sending.then(sendLeftBehind);
};
addEventListener("online", sendSoon);
setInterval(sendSoon, RETRY_MS);
sendSoon();
