// A file's preview. The server keeps nothing: each correction sends the file again.

import { send, showTrouble } from "./server.js";

const LARGEST = 50 * 1024 * 1024;
const PATIENCE_MS = 300_000;
const words = document.getElementById("upload-words");

export class Upload {
  /** `pressed(value, answer)` is called for each of the preview's buttons. */
  constructor(element, url, file, fixed, pressed) {
    Object.assign(this, { element, url, file, fixed, corrections: {} });
    element.onchange = ({ target }) => this.correct(target);
    element.onclick = ({ target }) => {
      // While a correction is on its way, the rows in hand are not those that it asks for.
      if (target.tagName === "BUTTON" && (target.value === "cancel" || !element.ariaBusy)) pressed(target.value, this.answer);
    };
    element.upload = this;
    this.say("reading");
    if (file.size > LARGEST) this.say("tooLarge");
    else this.preview();
  }

  say(name) {
    this.element.replaceChildren(words.content.cloneNode(true));
    this.element.querySelector("p").textContent = words.dataset[name];
  }

  correct({ name, value, id }) {
    const kept = { worksheet: [], encoding: [], header_row: ["worksheet", "encoding"] }[name];
    if (kept) this.corrections = Object.fromEntries(Object.entries(this.corrections).filter(([each]) => kept.includes(each)));
    delete this.corrections[name.replace("field-", "unit-")];
    this.corrections[name] = value;
    this.preview().then(() => document.getElementById(id)?.focus());
  }

  async send(more = {}) {
    const body = new FormData();
    for (const [name, value] of Object.entries({ ...this.fixed, ...this.corrections, ...more, file: this.file })) body.set(name, value);
    this.element.ariaBusy = "true";
    const { status, data } = await (this.latest = send(this.url, body, {}, PATIENCE_MS));
    showTrouble(status, data);
    return status === 200 ? data : null;
  }

  async preview() {
    const sending = this.send();
    const mine = this.latest;
    const answer = await sending;
    if (mine !== this.latest || this.element.upload !== this) return;
    this.element.ariaBusy = null;
    this.answer = answer;
    if (answer) this.element.innerHTML = answer.html;
    else this.say("failed");
  }
}
