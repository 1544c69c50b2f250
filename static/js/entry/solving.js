// Follows the job that solves a slow sheet. It starts by itself once typing has paused.

import { post } from "../server.js";

const PAUSE_MS = 600;
const POLL_MS = 400;

export class Solving {
  /** `flush()` saves what was typed, since it is the saved sheet that is solved. */
  constructor(url, { flush, solved }) {
    Object.assign(this, { url, flush, solved, element: document.querySelector("[data-solving]") });
    this.element?.querySelector("[data-cancel]").addEventListener("click", () => this.ask("cancel"));
    this.element?.querySelector("[data-again]").addEventListener("click", () => this.ask("again"));
  }

  /** Takes the fingerprint of the result that the sheet on screen lacks, if it lacks one. */
  follow(awaited) {
    if (!this.element || awaited === this.awaited) return;
    this.awaited = awaited;
    this.element.hidden = document.querySelector("[data-unsolved]").hidden = !awaited;
    this.element.querySelector("[data-wait]").hidden = true;
    clearTimeout(this.timer);
    if (!awaited) return;
    this.show({ state: "running" });
    this.timer = setTimeout(() => this.ask("follow"), PAUSE_MS);
  }

  async ask(step) {
    clearTimeout(this.timer);
    const turn = (this.turn = Symbol());
    const { awaited } = this;
    const { data } = (await this.flush()) ? await post(this.url, { step }) : {};
    if (turn !== this.turn || awaited !== this.awaited) return;
    if (data?.state === "done") {
      this.awaited = null;
      return this.solved();
    }
    this.show(data?.message ? { ...data, state: "failed" } : { state: "waiting", ...data });
    if (!data?.message) this.timer = setTimeout(() => this.ask(data ? "follow" : step), data ? POLL_MS : 5000);
  }

  explainTheWait() {
    const notice = this.element.querySelector("[data-wait]");
    notice.hidden = false;
    notice.focus();
  }

  show({ state, done, message }) {
    const part = (selector) => this.element.querySelector(selector);
    part("[data-busy]").hidden = state === "failed";
    part("[data-stopped]").hidden = state !== "failed";
    part("[role=alert]").textContent = message ?? "";
    part("label").textContent = part("label").dataset[state] ?? "";
    if (done) part("progress").value = done;
    else part("progress").removeAttribute("value");
  }
}
