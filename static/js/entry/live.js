// The result beside the sheet. The server reduces and draws it, by the path that reports take.

import { byId, maybe, query, queryAll } from "../dom.js";
import { post } from "../server.js";
import { showCharts } from "./charts.js";
import { Solving } from "./solving.js";

/** @import { ChartActions, Charts, Draft, Places, Preview, Problem, Reply, RunState } from "../types.js" */

const MOST_LISTED = 8;

/**
 * Runs `work` after a pause in typing, one at a time, and again if more was typed meanwhile.
 * @param {() => Promise<void>} work
 * @param {number} pause
 */
function paced(work, pause) {
  /** @type {number | undefined} */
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

/**
 * @typedef {object} Page
 * @property {() => { draft: Draft, places: Places }} current
 * @property {(places: Places, answer: Partial<Preview>) => void} answered
 * @property {(places: Places, path: string) => void} reveal
 * @property {() => Promise<boolean>} flush
 */

export class Live {
  /** @type {Problem[]} */
  problems = [];
  /** @type {Places} */
  places = new Map();
  /** @type {string[]} */
  unused = [];

  /**
   * @param {RunState["urls"]} urls
   * @param {Page & ChartActions} page
   */
  constructor(urls, { current, answered, reveal, flush, setWindow, keepPoint }) {
    this.urls = urls;
    this.current = current;
    this.answered = answered;
    this.reveal = reveal;
    this.actions = { setWindow, keepPoint };
    this.solving = new Solving(urls.solve, { flush, solved: () => this.refresh() });
    this.element = byId("live");
    this.result = paced(() => this.fetchResult(), 120);
    this.charts = paced(() => this.fetchCharts(), 350);
    addEventListener("online", () => this.refresh());
  }

  /** @param {string} name */
  part(name) {
    return query(document, `[data-${name}]`);
  }

  refresh() {
    this.result.soon();
    this.charts.soon();
  }

  async fetchResult() {
    const { draft, places } = this.current();
    /** @type {Reply<Preview>} */
    const { data } = await post(this.urls.preview, { draft });
    clearTimeout(this.retry);
    if (!data?.problems) this.retry = setTimeout(() => this.refresh(), 5000);
    this.places = places;
    this.problems = data?.problems ?? [];
    if (data?.result) {
      this.part("result").innerHTML = data.result;
      this.part("working").innerHTML = data.working ?? "";
      this.showGlance();
    }
    this.showBesideLists(Boolean(data?.result));
    this.reduced = data?.result ? draft : null;
    const isOutdated = !data?.result && this.part("result").hasChildNodes();
    this.element.classList.toggle("outdated", isOutdated);
    this.part("outdated").hidden = !isOutdated;
    this.part("glance").hidden = !data?.result;
    this.listProblems();
    if (data?.problems) this.solving.follow(data.awaited);
    this.isAwaited = Boolean(data?.awaited);
    /** @param {string} textContent */
    const asItem = (textContent) => Object.assign(document.createElement("li"), { textContent });
    if (data?.notices) this.part("notices").replaceChildren(...data.notices.map(asItem));
    this.answered(places, data ?? {});
  }

  /**
   * On a phone the result is far below the readings, so advice about them is repeated there.
   * @param {boolean} isCurrent
   */
  showBesideLists(isCurrent) {
    const advice = queryAll(this.part("result"), "[data-beside]");
    for (const place of queryAll(document, "[data-advice]")) {
      const own = advice.find(({ dataset }) => dataset.beside === place.dataset.advice);
      if (own) place.replaceChildren(own.cloneNode(true));
      // It keeps its room while a row is half typed, so that the page does not jump.
      place.style.visibility = own && isCurrent ? "" : "hidden";
    }
  }

  /** The value in the dock, with the mark of a doubt if it has one. */
  showGlance() {
    const glance = this.part("glance");
    const mark = maybe(this.part("result"), ".doubt-mark");
    glance.innerHTML = query(this.element, ".headline .value").innerHTML;
    if (mark && !maybe(glance, ".doubt-mark")) glance.append(" ", mark.cloneNode(true));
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
    query(this.part("problems"), "ul").replaceChildren(...items);
    this.part("problems").hidden = !items.length;
    this.unused = this.problems
      .filter(({ unused, path }) => unused && !path.includes("."))
      .map(({ path }) => path);
    this.part("empty-unused").hidden = !this.unused.length;
  }

  async fetchCharts() {
    /** @type {Reply<Charts>} */
    const { data } = await post(this.urls.charts, { draft: this.current().draft });
    if (typeof data?.html === "string") await showCharts(data, this.actions);
  }
}
