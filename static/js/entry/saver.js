// Saves a draft as it is typed. Until the server has it, it stays in the outbox.

import { showClash } from "../clash.js";
import { byId, dataOf } from "../dom.js";
import * as outbox from "../outbox.js";
import { showTrouble } from "../server.js";

/** @import { Draft, Entry, KeptEntry, Reply, RunState, Saved, Settlement } from "../types.js" */

const PAUSE_MS = 700;
const LONGEST_PAUSE_MS = 4000;
const RETRY_MS = 3000;
const HEARTBEAT_MS = 10_000;

export class Saver {
  isClosed = false;
  isClashing = false;
  /** Whether all that was typed is on the server or in the outbox. */
  isKept = false;
  /** @type {number | null} */
  firstUnsavedAt = null;
  /** @type {Promise<boolean> | null} */
  sending = null;
  /** @type {string | null} */
  adoptedKey = null;

  /**
   * `load` puts another draft on the page, and returns it as the page would send it.
   * @param {RunState & { draft: Draft }} state
   * @param {(draft: Draft) => Draft} load
   */
  constructor({ run, title, urls, version, draft }, load) {
    this.load = load;
    this.key = outbox.newKey(run);
    this.label = byId("saving");
    const base = load(draft);
    /** @type {Entry} */
    this.entry = { run, title, urls, version, base, draft: base, sent: null };
    if (this.adopt(() => true)) this.flush();

    addEventListener("online", () => this.flush());
    addEventListener("focus", () => this.flush());
    for (const name of ["pagehide", "pageshow"]) {
      addEventListener(name, () => {
        this.isClosed = name === "pagehide";
        this.keep();
      });
    }
    document.addEventListener("visibilitychange", () => document.hidden && this.flush());
    addEventListener("beforeunload", (event) => {
      if (!this.isSaved && !this.isKept) event.preventDefault();
    });
    setInterval(() => (this.isSaved ? this.flush() : this.keep()), HEARTBEAT_MS);
  }

  get isSaved() {
    return outbox.isDelivered(this.entry);
  }

  /**
   * Take over what an earlier page left unsent for this run.
   * @param {(entry: KeptEntry) => boolean} isWanted
   */
  adopt(isWanted) {
    const others = outbox
      .entries(this.entry.run)
      .filter(([key, entry]) => key !== this.key && isWanted(entry));
    if (!others.length) return false;
    const [[key, left]] = others;
    const { version, base, sent } = left;
    Object.assign(this.entry, { version, base, sent, draft: this.load(left.draft) });
    this.adoptedKey = key;
    this.keep();
    this.report("saving");
    return true;
  }

  keep() {
    const aliveAt = this.isClosed ? 0 : Date.now();
    if (this.isSaved) outbox.forget(this.key);
    this.isKept = this.isSaved || outbox.keep(this.key, { ...this.entry, aliveAt });
    // Storage may have no room for a second copy, so the first stays until it is not needed.
    if (this.isKept && this.adoptedKey) {
      outbox.forget(this.adoptedKey);
      this.adoptedKey = null;
    }
  }

  /**
   * @param {string} state
   * @param {string} [message]
   */
  report(state, message) {
    const shown = !this.isKept && state !== "saving" && !message ? "unkept" : state;
    const text = message ?? dataOf(this.label, shown);
    this.label.dataset.state = shown;
    if (this.label.textContent !== text) this.label.textContent = text;
  }

  /** @param {Draft} draft */
  changed(draft) {
    this.entry.draft = draft;
    this.keep();
    if (this.isClashing) return;
    if (this.label.dataset.state === "saved") this.report("saving");
    this.firstUnsavedAt ??= Date.now();
    this.later(Math.min(PAUSE_MS, this.firstUnsavedAt + LONGEST_PAUSE_MS - Date.now()));
  }

  /** @param {number} delay */
  later(delay) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), delay);
  }

  /** Resolves to whether everything typed is on the server. */
  flush() {
    this.sending ??= this.send().finally(() => {
      this.sending = null;
    });
    return this.sending;
  }

  async send() {
    clearTimeout(this.timer);
    this.firstUnsavedAt = null;
    if (this.isClashing) return false;
    while (!this.isSaved || this.adopt(outbox.isAbandoned)) {
      const reply = await outbox.deliver(this.entry, () => this.keep());
      this.keep();
      showTrouble(
        reply.status === 401 || (reply.status === 503 && reply.data) ? reply.status : 200,
        reply.data,
      );
      if (reply.status !== 200) {
        await this.refused(reply);
        return false;
      }
    }
    this.report("saved");
    return true;
  }

  /** @param {Reply<Saved>} reply */
  async refused({ status, data }) {
    if (status === 400) return this.report("refused", data?.message);
    if (status === 413) return this.report("refused", data?.errors?.[0].message);
    if (status === 409) {
      this.isClashing = true;
      this.report("clash");
      if (await showClash(this.entry, (settlement) => this.settle(settlement))) return;
      this.isClashing = false;
    }
    this.report(status === 401 ? "signedOut" : "offline");
    this.later(RETRY_MS);
  }

  /** @param {Settlement} settlement */
  settle(settlement) {
    this.isClashing = false;
    if ("url" in settlement) {
      this.entry.draft = this.entry.base;
      this.keep();
      return location.assign(settlement.url);
    }
    const { draft, version, base } = settlement;
    const isTheirs = draft === base;
    const loaded = this.load(draft);
    Object.assign(this.entry, { version, base: isTheirs ? loaded : base, draft: loaded });
    this.keep();
    // The run may have stopped being a draft, and then this is no longer its page.
    if (isTheirs) return location.reload();
    this.report("saving");
    this.later(0);
  }
}
