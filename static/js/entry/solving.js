// Follows the job that solves a slow sheet. It starts by itself once typing has paused.

import { maybe, query } from "../dom.js";
import { post } from "../server.js";

/** @import { Progress, Reply } from "../types.js" */

const PAUSE_MS = 600;
const POLL_MS = 400;

export class Solving {
  /** @type {string | null | undefined} */
  awaited;

  /**
   * `flush()` saves what was typed, since it is the saved sheet that is solved.
   * @param {string} url
   * @param {{ flush: () => Promise<boolean>, solved: () => void }} page
   */
  constructor(url, { flush, solved }) {
    this.url = url;
    this.flush = flush;
    this.solved = solved;
    this.element = maybe(document, "[data-solving]");
    if (!this.element) return;
    this.part("[data-cancel]").addEventListener("click", () => this.ask("cancel"));
    this.part("[data-again]").addEventListener("click", () => this.ask("again"));
  }

  /** @param {string} selector */
  part(selector) {
    return query(document, `[data-solving] ${selector}`);
  }

  /**
   * Takes the fingerprint of the result that the sheet on screen lacks, if it lacks one.
   * @param {string} [awaited]
   */
  follow(awaited) {
    if (!this.element || awaited === this.awaited) return;
    this.awaited = awaited;
    this.element.hidden = query(document, "[data-unsolved]").hidden = !awaited;
    this.part("[data-wait]").hidden = true;
    clearTimeout(this.timer);
    if (!awaited) return;
    this.show({ state: "running" });
    this.timer = setTimeout(() => this.ask("follow"), PAUSE_MS);
  }

  /** @param {"follow" | "cancel" | "again"} step */
  async ask(step) {
    clearTimeout(this.timer);
    const turn = Symbol();
    this.turn = turn;
    const { awaited } = this;
    /** @type {Partial<Reply<Progress>>} */
    const { data } = (await this.flush()) ? await post(this.url, { step }) : {};
    if (turn !== this.turn || awaited !== this.awaited) return;
    if (data?.state === "done") {
      this.awaited = null;
      return this.solved();
    }
    this.show(
      data?.message ? { ...data, state: "failed" } : { ...data, state: data?.state ?? "waiting" },
    );
    if (!data?.message)
      this.timer = setTimeout(() => this.ask(data ? "follow" : step), data ? POLL_MS : 5000);
  }

  explainTheWait() {
    const notice = this.part("[data-wait]");
    notice.hidden = false;
    notice.focus();
  }

  /** @param {Progress} progress */
  show({ state, done, message }) {
    this.part("[data-busy]").hidden = state === "failed";
    this.part("[data-stopped]").hidden = state !== "failed";
    this.part("[role=alert]").textContent = message ?? "";
    this.part("label").textContent = this.part("label").dataset[state] ?? "";
    if (done) this.part("progress").setAttribute("value", String(done));
    else this.part("progress").removeAttribute("value");
  }
}
