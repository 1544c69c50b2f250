// Brings the result's doubts to the rows and boxes that they are about, and works their mends.

import { byId, copyOf, dataOf, maybe, query, queryAll, targetOf } from "../dom.js";
import { Mends, valuesOf } from "./mends.js";
import { locate } from "./snapshot.js";

/** @import { Control, Home, MadeMend, Place, Places } from "../types.js" */
/** @import { Marks } from "./snapshot.js" */
/** @import { Part } from "./part.js" */

/**
 * @typedef {object} Finding
 * @property {string | undefined} code
 * @property {boolean} isDoubt
 * @property {string} html
 * @property {Place[]} marks
 * @property {HTMLElement} element Its words beside the result.
 * @property {HTMLElement} copy Its words on the sheet.
 */

const MOST_NAMED = 4;

const result = query(document, "[data-result]");
const sheet = byId("sheet");

/**
 * Whatever comes or goes above it, the control in hand stays where it is on the screen.
 * @param {() => void} change
 */
export function keepingStill(change) {
  const held = sheet.contains(document.activeElement) ? document.activeElement : null;
  const before = held?.getBoundingClientRect();
  change();
  if (!held?.isConnected || !before || before.bottom < 0 || before.top > innerHeight) return;
  const moved = held.getBoundingClientRect().top - before.top;
  if (Math.abs(moved) >= 1) scrollBy({ top: moved, behavior: "instant" });
}

export class Doubts {
  /** @type {Finding[]} */
  findings = [];
  mends = new Mends();
  /** One is on the sheet, and the other beside the result. */
  notices = [copyOf(document, "template[data-mended]"), copyOf(document, "template[data-mended]")];

  /**
   * `form()` gives the drawn sheet. `freshPlaces()` gives nothing unless the result is of it.
   * @param {{ form: () => Part, freshPlaces: () => Places | null, edited: () => void }} page
   */
  constructor({ form, freshPlaces, edited }) {
    this.form = form;
    this.freshPlaces = freshPlaces;
    this.edited = edited;
    query(document, ".bench").addEventListener("click", (event) => {
      /** @type {HTMLElement | null} */
      const button = targetOf(event).closest("[data-mend], [data-undo-mend], [data-show-doubt]");
      // The second half of a double tap could land on "Undo".
      if (!button || event.detail > 1) return;
      if ("mend" in button.dataset) this.mend(button);
      else if ("undoMend" in button.dataset) this.undo(button);
      else this.goTo(this.marksOf(button));
    });
  }

  /**
   * Call when a new result is on the page. A note comes along if it has something to press.
   * @param {Places} places
   */
  read(places) {
    const earlier = this.findings;
    const elements = queryAll(result, "[data-doubt], [data-code]:has([data-mend])");
    this.findings = elements.map((element) => {
      const isDoubt = "doubt" in element.dataset;
      const code = element.dataset.doubt ?? element.dataset.code;
      const html = element.innerHTML;
      const paths = isDoubt
        ? dataOf(element, "marks").split(" ").filter(Boolean)
        : firstMended(element);
      const marks = paths.map((path) => locate(places, path)).filter(([data]) => data);
      const alike = earlier.filter((each) => each.code === code && each.isDoubt === isDoubt);
      const copy = alike.find((each) => each.html === html)?.copy ?? forTheSheet(element, isDoubt);
      if (isDoubt && !alike.length) this.introduce(element, marks);
      if (isDoubt && marks.some((mark) => this.form().find(...mark))) offerToShow(element);
      return { code, isDoubt, html, marks, element, copy };
    });
    for (const { copy } of earlier)
      if (!this.findings.some((each) => each.copy === copy)) takeAway(copy);
  }

  /**
   * Only once, so that a section can be folded again.
   * @param {HTMLElement} element
   * @param {Place[]} marks
   */
  introduce(element, marks) {
    this.unfold(marks);
    query(document, "[data-new-doubt]").textContent = element.children[0].textContent;
  }

  /** @param {Place[]} marks */
  unfold(marks) {
    for (const mark of marks)
      this.form()
        .find(...mark)
        ?.element.closest("details")
        ?.setAttribute("open", "");
  }

  /** For each marked object, the ids of the words about each of its fields; "" is all of it. */
  get marked() {
    /** @type {Marks["doubted"]} */
    const marked = new Map();
    for (const { marks, copy } of this.findings.filter(({ isDoubt }) => isDoubt)) {
      for (const [data, name] of marks) {
        const ids = marked.get(data) ?? {};
        ids[name] = [...(ids[name] ?? []), copy.children[0].id];
        marked.set(data, ids);
      }
    }
    return marked;
  }

  /**
   * Where the words about these marks go: by the first that is drawn, or else by the readings.
   * @param {Place[]} marks
   * @returns {Home & { mark?: Place }}
   */
  homeOf(marks) {
    for (const mark of marks) {
      const found = this.form().find(...mark);
      if (found) return { ...found, mark };
    }
    return this.form().readings;
  }

  show() {
    const isFresh = Boolean(this.freshPlaces());
    this.mends.prune();
    const { last } = this.mends;
    if (last) {
      for (const notice of this.notices) this.tell(notice, last);
      settle(this.notices[0], this.homeOf(last.place ? [last.place] : []).shelf());
      if (!this.notices[1].isConnected) result.before(this.notices[1]);
    } else {
      for (const notice of this.notices) notice.remove();
    }
    for (const { marks, copy, isDoubt } of this.findings) {
      const { shelf, isPaged } = this.homeOf(marks);
      settle(copy, shelf());
      if (isDoubt && isPaged) offerToShow(copy);
    }
    for (const button of queryAll(document, "[data-mend]"))
      button.ariaDisabled = isFresh ? null : "true";
  }

  /**
   * Names the boxes that it set, too, since they may be far from here.
   * @param {HTMLElement} notice
   * @param {MadeMend} mend
   */
  tell(notice, { label, edits }) {
    const words = query(notice, "[data-words]");
    words.textContent = dataOf(words, "words").replace("{mend}", () => label);
    const boxes = edits
      .slice(0, MOST_NAMED)
      .flatMap(({ data, name }) => this.form().find(data, name)?.element ?? []);
    query(notice, "[data-boxes]").replaceChildren(
      ...boxes.filter((box) => box.matches(".field")).map(inWords),
    );
    query(notice, "button").setAttribute("aria-description", words.textContent);
  }

  /** @param {HTMLElement} button */
  marksOf(button) {
    const finding = this.findings.find(
      ({ element, copy }) => element.contains(button) || copy.contains(button),
    );
    return finding?.marks ?? [];
  }

  /** @param {HTMLElement} button */
  mend(button) {
    const places = this.freshPlaces();
    if (!places) return;
    const notice = this.notices[sheet.contains(button) ? 0 : 1];
    const edits = this.mends.make(
      JSON.parse(dataOf(button, "mend")),
      places,
      this.homeOf(this.marksOf(button)).mark,
    );
    this.edited();
    this.unfold(edits.slice(0, MOST_NAMED).map(({ data, name }) => [data, name]));
    query(notice, "button").focus();
  }

  /** @param {HTMLElement} button */
  undo(button) {
    if (!this.mends.last) return;
    const { place, edits } = this.mends.last;
    const isOnSheet = sheet.contains(button);
    this.mends.undo();
    this.edited();
    if (button.isConnected) return button.focus();
    // Not into a cell: that would bring up a phone's keyboard.
    const home = this.homeOf(place ? [place] : edits.map(({ data, name }) => [data, name]));
    (isOnSheet ? home.shelf() : byId("live")).focus({ preventScroll: true });
  }

  /** @param {Place[]} marks */
  goTo(marks) {
    const { mark } = this.homeOf(marks);
    if (mark) this.form().reveal(...mark);
  }
}

/** @param {HTMLElement} box */
function inWords(box) {
  const controls = /** @type {Control[]} */ (queryAll(box, "[data-value], [data-unit]"));
  const value = controls
    .map((control) =>
      control instanceof HTMLSelectElement ? control.selectedOptions[0].text : control.value,
    )
    .join(" ");
  const line = Object.assign(document.createElement("small"), {
    textContent: `${query(box, "label").firstChild?.textContent?.trim()}: `,
  });
  line.append(Object.assign(document.createElement("bdi"), { textContent: value }));
  return line;
}

/** @param {HTMLElement} element */
function firstMended(element) {
  const [first] = valuesOf(JSON.parse(dataOf(query(element, "[data-mend]"), "mend")));
  return first ? [first[0]] : [];
}

/**
 * @param {HTMLElement} element
 * @param {boolean} isDoubt
 */
function forTheSheet(element, isDoubt) {
  const copy = isDoubt
    ? /** @type {HTMLElement} */ (element.cloneNode(true))
    : Object.assign(document.createElement("div"), { className: "question" });
  if (isDoubt) copy.children[0].id = `doubt-${element.dataset.doubt}`;
  else copy.append(...element.cloneNode(true).childNodes);
  return copy;
}

/** @param {HTMLElement} doubt */
function offerToShow(doubt) {
  if (maybe(doubt, "[data-show-doubt]")) return;
  if (!maybe(doubt, ".mends"))
    doubt.append(Object.assign(document.createElement("div"), { className: "mends" }));
  query(doubt, ".mends").append(copyOf(document, "template[data-show-doubt-button]"));
}

/** @param {HTMLElement} element */
function takeAway(element) {
  if (element.contains(document.activeElement))
    element.parentElement?.focus({ preventScroll: true });
  element.remove();
}

/**
 * Moving an element takes the focus from it, so one that is in place is left there.
 * @param {HTMLElement} element
 * @param {HTMLElement} shelf
 */
function settle(element, shelf) {
  if (element.parentElement !== shelf) shelf.append(element);
}
