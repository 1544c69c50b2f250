// A file's preview. The server keeps nothing: each correction sends the file again.

import { byId, dataOf, maybe, query } from "./dom.js";
import { offerStartAndEnd } from "./record-plot.js";
import { send, showTrouble } from "./server.js";

/** @import { Control, FilePreview, Reply } from "./types.js" */

const LARGEST = 50 * 1024 * 1024;
const QUICK_TO_SEND = 3 * 1024 * 1024; // such a file's preview follows the typing
const PAUSE_MS = 800;
const PATIENCE_MS = 300_000;
const words = byId("upload-words", HTMLTemplateElement);

/**
 * The corrections that no longer hold after one that makes another table of the file.
 * @type {Record<string, RegExp | undefined>}
 */
const DROPPED_BY = {
  worksheet: /^(field-|unit-|header_row|only|start|end)/,
  encoding: /^only/,
  header_row: /^(field-|unit-|only)/,
  barometer: /^barometer_/,
  dips_file: /^dips_file_/,
};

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
    /** @type {Record<string, string | File>} */
    this.corrections = {};
    this.isDrawing = false;
    element.onchange = ({ target }) => this.changed(/** @type {Control} */ (target));
    element.oninput = ({ target }) => {
      clearTimeout(this.pause);
      if (target instanceof HTMLInputElement && target.type === "text" && file.size < QUICK_TO_SEND)
        this.pause = setTimeout(() => this.changed(target), PAUSE_MS);
    };
    element.onclick = ({ target }) => {
      const button = target instanceof Element && target.closest("button");
      if (!button) return;
      if (button.name) return this.correct({ [button.name]: button.value });
      // While a correction is on its way, the rows in hand are not those that it asks for.
      if (button.value !== "cancel" && element.ariaBusy) return;
      if (button.value !== "cancel") this.keepLayout();
      pressed(button.value, this.answer);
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
  changed(control) {
    if (this.isDrawing || this.element.upload !== this || control.name === "picks") return;
    clearTimeout(this.pause);
    const box = control instanceof HTMLInputElement ? control : null;
    const value = box?.type === "checkbox" && !box.checked ? "" : control.value;
    const file = box?.files?.[0];
    if (file && file.size > LARGEST) return alert(dataOf(words, "tooLarge"));
    if (file || value !== this.corrections[control.name])
      this.correct({ [control.name]: file ?? value });
  }

  /** @param {Record<string, string | File>} said */
  correct(said) {
    for (const name of Object.keys(said)) {
      for (const other of Object.keys(this.corrections)) {
        const isItsUnit = other === name.replace("field-", "unit-");
        if (isItsUnit || DROPPED_BY[name]?.test(other)) delete this.corrections[other];
      }
    }
    Object.assign(this.corrections, said);
    this.preview();
  }

  keepLayout() {
    if (!this.answer?.layout) return;
    const body = new FormData();
    body.set("layout", this.answer.layout);
    send(dataOf(words, "layouts"), body);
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
    if (answer) this.draw(answer.html);
    else this.say("failed");
  }

  /**
   * Someone may have gone on to the next box while the last one's correction was on its way.
   * @param {string} html
   */
  draw(html) {
    const { element } = this;
    const before = element.contains(document.activeElement) ? document.activeElement : null;
    const picks = maybe(element, "[name=picks]:checked")?.id;
    const scrolled = element.scrollTop;
    this.isDrawing = true;
    element.innerHTML = html;
    this.isDrawing = false;
    if (picks) maybe(element, `#${picks}`, HTMLInputElement)?.click();
    offerStartAndEnd(element, (times) => this.correct(times));
    element.scrollTop = scrolled;
    const after = before?.id ? document.getElementById(before.id) : null;
    after?.focus({ preventScroll: true });
    if (before instanceof HTMLInputElement && after instanceof HTMLInputElement)
      this.keepTyping(before, after);
  }

  /**
   * @param {HTMLInputElement} before
   * @param {HTMLInputElement} after
   */
  keepTyping(before, after) {
    // An untouched box gives way, as to a start that was chosen on the plot.
    if (before.type !== "text" || before.value === before.defaultValue) return;
    after.value = before.value;
    after.setSelectionRange(before.selectionStart, before.selectionEnd);
    // Text that a script put back raises no change of its own.
    after.onblur = () => {
      if (after.value !== (this.corrections[after.name] ?? after.defaultValue)) this.changed(after);
    };
  }
}
