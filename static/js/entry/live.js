// The result beside the sheet. The server reduces and draws it, by the path that reports take.

import { post } from "../server.js";
import { showCharts } from "./charts.js";
import { Solving } from "./solving.js";

const MOST_LISTED = 8;

/** Runs `work` after a pause in typing, one at a time, and again if more was typed meanwhile. */
function paced(work, pause) {
  let timer;
  let running = Promise.resolve();
  let isQueued = false;
  const now = () => {
    clearTimeout(timer);
    if (!isQueued) {
      isQueued = true;
      running = running.then(() => {
        isQueued = false;
        return work();
      });
    }
    return running;
  };
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(now, pause);
  };
  return { now, soon };
}

export class Live {
  /** `current()` gives {draft, places}; the others act on the sheet. */
  constructor(urls, { current, answered, reveal, flush, setWindow, keepPoint }) {
    Object.assign(this, { urls, current, answered, reveal, actions: { setWindow, keepPoint }, problems: [] });
    this.solving = new Solving(urls.solve, { flush, solved: () => this.refresh() });
    this.element = document.getElementById("live");
    this.part = (name) => document.querySelector(`[data-${name}]`);
    this.result = paced(() => this.fetchResult(), 120);
    this.charts = paced(() => this.fetchCharts(), 350);
    addEventListener("online", () => this.refresh());
  }

  refresh() {
    this.result.soon();
    this.charts.soon();
  }

  async fetchResult() {
    const { draft, places } = this.current();
    const { data } = await post(this.urls.preview, { draft });
    clearTimeout(this.retry);
    if (!data?.problems) this.retry = setTimeout(() => this.refresh(), 5000);
    this.places = places;
    this.problems = data?.problems ?? [];
    if (data?.result) {
      this.part("result").innerHTML = data.result;
      this.part("working").innerHTML = data.working;
      this.showGlance();
    }
    this.reduced = data?.result ? draft : null;
    const isOutdated = !data?.result && this.part("result").hasChildNodes();
    this.element.classList.toggle("outdated", isOutdated);
    this.part("outdated").hidden = !isOutdated;
    this.part("glance").hidden = !data?.result;
    this.listProblems();
    if (data?.problems) this.solving.follow(data.awaited);
    this.isAwaited = Boolean(data?.awaited);
    const asItem = (textContent) => Object.assign(document.createElement("li"), { textContent });
    if (data?.notices) this.part("notices").replaceChildren(...data.notices.map(asItem));
    this.answered(places, data ?? {});
  }

  /** The value in the dock, with the mark of a doubt if it has one. */
  showGlance() {
    const glance = this.part("glance");
    const mark = this.part("result").querySelector(".doubt-mark");
    glance.innerHTML = this.element.querySelector(".headline .value").innerHTML;
    if (mark && !glance.querySelector(".doubt-mark")) glance.append(" ", mark.cloneNode(true));
  }

  listProblems() {
    const items = this.problems.slice(0, MOST_LISTED).map(({ path, where, message, missing }) => {
      const button = document.createElement("button");
      button.className = missing ? "" : "wrong";
      button.textContent = where ? `${where}: ${message}` : message;
      button.addEventListener("click", () => this.reveal(this.places, path));
      const item = document.createElement("li");
      item.append(button);
      return item;
    });
    this.part("problems").querySelector("ul").replaceChildren(...items);
    this.part("problems").hidden = !items.length;
    this.unused = this.problems.filter(({ unused, path }) => unused && !path.includes(".")).map(({ path }) => path);
    this.part("empty-unused").hidden = !this.unused.length;
  }

  async fetchCharts() {
    const { data } = await post(this.urls.charts, { draft: this.current().draft });
    if (typeof data?.html === "string") await showCharts(data, this.actions);
  }
}
