// A file's preview. The server keeps nothing: each correction sends the file again.

import { byId, dataOf, query } from "./dom.js";
import { send, showTrouble } from "./server.js";

/** @import { Control, FilePreview, Reply } from "./types.js" */

const LARGEST = 50 * 1024 * 1024;
const PATIENCE_MS = 300_000;
const words = byId("upload-words", HTMLTemplateElement);

/**
 * The corrections that still hold after one that makes another table of the file.
 * @type {Record<string, string[] | undefined>}
 */
const KEPT_AFTER = { worksheet: [], encoding: [], header_row: ["worksheet", "encoding"] };

export class Upload {
  /**
   * `pressed` is called for each of the preview's buttons.
   * @param {HTMLElement & { upload?: Upload }} element
   * @param {string} url
   * @param {File} file
   * @param {Record<string, string>} fixed
   * @param {(value: string, answer?: FilePreview | null) => void} pressed
   */
  constructor(element, url, file, fixed, pressed) {
    this.element = element;
    this.url = url;
    this.file = file;
    this.fixed = fixed;
    /** @type {Record<string, string>} */
    this.corrections = {};
    element.onchange = ({ target }) => this.correct(/** @type {Control} */ (target));
    element.onclick = ({ target }) => {
      // While a correction is on its way, the rows in hand are not those that it asks for.
      if (target instanceof HTMLButtonElement && (target.value === "cancel" || !element.ariaBusy))
        pressed(target.value, this.answer);
    };
    element.upload = this;
    this.say("reading");
    if (file.size > LARGEST) this.say("tooLarge");
    else this.preview();
  }

  /** @param {string} name */
  say(name) {
    this.element.replaceChildren(words.content.cloneNode(true));
    query(this.element, "p").textContent = dataOf(words, name);
  }

  /** @param {Control} control */
  correct({ name, value, id }) {
    const kept = KEPT_AFTER[name];
    if (kept)
      this.corrections = Object.fromEntries(
        Object.entries(this.corrections).filter(([each]) => kept.includes(each)),
      );
    delete this.corrections[name.replace("field-", "unit-")];
    this.corrections[name] = value;
    this.preview().then(() => document.getElementById(id)?.focus());
  }

  /**
   * @param {Record<string, string>} [more]
   * @returns {Promise<FilePreview | null>}
   */
  async send(more = {}) {
    const body = new FormData();
    for (const [name, value] of Object.entries({
      ...this.fixed,
      ...this.corrections,
      ...more,
      file: this.file,
    }))
      body.set(name, value);
    this.element.ariaBusy = "true";
    /** @type {Promise<Reply<FilePreview>>} */
    const sending = send(this.url, body, {}, PATIENCE_MS);
    this.latest = sending;
    const { status, data } = await sending;
    showTrouble(status, data);
    return status === 200 ? /** @type {FilePreview | null} */ (data) : null;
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
