// What every signed-in page does: guard its forms, and send readings that a closed page left.

import * as outbox from "./outbox.js";
import { send, showTrouble, user } from "./server.js";

const RETRY_MS = 10_000;
const openRun = JSON.parse(document.getElementById("state")?.textContent ?? "{}").run;

// A form sent after the login has expired, or with no network, would lose what was typed in it.
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post" || "anySession" in form.dataset) return;
  event.preventDefault();
  if (form.ariaBusy === "true" || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  form.ariaBusy = "true";
  const { status, data } = await send(document.body.dataset.sessionUrl);
  const isMine = data?.user === user;
  showTrouble(status === 200 && !isMine ? 401 : status);
  if (!isMine) {
    form.ariaBusy = null;
    return;
  }
  form.elements.csrfmiddlewaretoken.value = data.csrf;
  const { name, value } = event.submitter ?? {};
  if (name) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  form.submit();
});

addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.copy).select();
    // The newer clipboard interface is missing on a lab network without TLS.
    if (document.execCommand("copy")) button.textContent = button.dataset.done;
  });
}

for (const formset of document.querySelectorAll("[data-formset]")) {
  formset.querySelector("[data-add]").addEventListener("click", () => {
    const total = formset.querySelector("[name$='TOTAL_FORMS']");
    const rows = formset.querySelector("[data-rows]");
    const row = formset.querySelector("template").innerHTML.replaceAll("__prefix__", total.value++);
    rows.insertAdjacentHTML("beforeend", row);
    rows.lastElementChild.querySelector("input").focus();
  });
}

document.querySelector("form [aria-invalid='true']")?.focus();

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
    item.append(Object.assign(document.createElement("a"), { href: entry.urls.page, textContent: entry.title }));
    return item;
  });
  const notice = document.getElementById("unsent");
  if (notice.querySelector("ul").textContent !== links.map((link) => link.textContent).join("")) {
    notice.querySelector("ul").replaceChildren(...links);
  }
  notice.hidden = !links.length;
}

let sending = Promise.resolve();
const sendSoon = () => (sending = sending.then(sendLeftBehind));
addEventListener("online", sendSoon);
setInterval(sendSoon, RETRY_MS);
sendSoon();
