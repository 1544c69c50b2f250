// Brings the result's doubts to the rows and boxes that they are about, and works their mends.

import { Mends, valuesOf } from "./mends.js";
import { locate } from "./snapshot.js";

const MOST_NAMED = 4;

const result = document.querySelector("[data-result]");
const sheet = document.getElementById("sheet");
const copyOf = (name) => document.querySelector(`template[data-${name}]`).content.firstElementChild.cloneNode(true);

/** Whatever comes or goes above it, the control in hand stays where it is on the screen. */
export function keepingStill(change) {
  const held = sheet.contains(document.activeElement) ? document.activeElement : null;
  const before = held?.getBoundingClientRect();
  change();
  if (!held?.isConnected || before.bottom < 0 || before.top > innerHeight) return;
  const moved = held.getBoundingClientRect().top - before.top;
  if (Math.abs(moved) >= 1) scrollBy({ top: moved, behavior: "instant" });
}

export class Doubts {
  findings = []; // each has its `code`, its `marks` as [data, name], and its `copy` for the sheet
  mends = new Mends();
  notices = [copyOf("mended"), copyOf("mended")]; // on the sheet, and beside the result

  /** `form()` gives the drawn sheet. `freshPlaces()` gives nothing unless the result is of it. */
  constructor({ form, freshPlaces, edited }) {
    Object.assign(this, { form, freshPlaces, edited });
    document.querySelector(".bench").addEventListener("click", ({ target, detail }) => {
      const button = target.closest("[data-mend], [data-undo-mend], [data-show-doubt]");
      if (!button || detail > 1) return; // the second half of a double tap could land on "Undo"
      if ("mend" in button.dataset) this.mend(button);
      else if ("undoMend" in button.dataset) this.undo(button);
      else this.goTo(this.findingOf(button).marks);
    });
  }

  /** Call when a new result is on the page. A note comes along if it has something to press. */
  read(places) {
    const earlier = this.findings;
    const elements = result.querySelectorAll("[data-doubt], [data-code]:has([data-mend])");
    this.findings = [...elements].map((element) => {
      const isDoubt = "doubt" in element.dataset;
      const code = element.dataset.doubt ?? element.dataset.code;
      const html = element.innerHTML;
      const paths = isDoubt ? element.dataset.marks.split(" ").filter(Boolean) : firstMended(element);
      const marks = paths.map((path) => locate(places, path)).filter(([data]) => data);
      const alike = earlier.filter((each) => each.code === code && each.isDoubt === isDoubt);
      const copy = alike.find((each) => each.html === html)?.copy ?? forTheSheet(element, isDoubt);
      if (isDoubt && !alike.length) this.introduce(element, marks);
      if (isDoubt && marks.some((mark) => this.form().find(...mark))) offerToShow(element);
      return { code, isDoubt, html, marks, element, copy };
    });
    for (const { copy } of earlier) if (!this.findings.some((each) => each.copy === copy)) takeAway(copy);
  }

  /** Only once, so that a section can be folded again. */
  introduce(element, marks) {
    this.unfold(marks);
    document.querySelector("[data-new-doubt]").textContent = element.firstElementChild.textContent;
  }

  unfold(marks) {
    for (const mark of marks) this.form().find(...mark)?.element.closest("details")?.setAttribute("open", "");
  }

  /** For each marked object, the ids of the words about each of its fields; "" is all of it. */
  get marked() {
    const marked = new Map();
    for (const { marks, copy } of this.findings.filter(({ isDoubt }) => isDoubt)) {
      for (const [data, name] of marks) {
        if (!marked.has(data)) marked.set(data, {});
        (marked.get(data)[name] ??= []).push(copy.firstElementChild.id);
      }
    }
    return marked;
  }

  /** Where the words about these marks go: by the first that is drawn, or else by the readings. */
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
    for (const button of document.querySelectorAll("[data-mend]")) button.ariaDisabled = isFresh ? null : "true";
  }

  /** Names the boxes that it set, too, since they may be far from here. */
  tell(notice, { label, edits }) {
    const words = notice.querySelector("[data-words]");
    words.textContent = words.dataset.words.replace("{mend}", () => label);
    const boxes = edits.slice(0, MOST_NAMED).map(({ data, name }) => this.form().find(data, name)?.element);
    notice.querySelector("[data-boxes]").replaceChildren(...boxes.filter((box) => box?.matches(".field")).map(inWords));
    notice.querySelector("button").setAttribute("aria-description", words.textContent);
  }

  findingOf(button) {
    return this.findings.find(({ element, copy }) => element.contains(button) || copy.contains(button));
  }

  mend(button) {
    const places = this.freshPlaces();
    if (!places) return;
    const finding = this.findingOf(button);
    const notice = this.notices[sheet.contains(button) ? 0 : 1];
    const edits = this.mends.make(JSON.parse(button.dataset.mend), places, this.homeOf(finding.marks).mark);
    this.edited();
    this.unfold(edits.slice(0, MOST_NAMED).map(({ data, name }) => [data, name]));
    notice.querySelector("button").focus();
  }

  undo(button) {
    const { place, edits } = this.mends.last;
    const isOnSheet = sheet.contains(button);
    this.mends.undo();
    this.edited();
    if (button.isConnected) return button.focus();
    // Not into a cell: that would bring up a phone's keyboard.
    const home = this.homeOf(place ? [place] : edits.map(({ data, name }) => [data, name]));
    (isOnSheet ? home.shelf() : document.getElementById("live")).focus({ preventScroll: true });
  }

  goTo(marks) {
    const { mark } = this.homeOf(marks);
    if (mark) this.form().reveal(...mark);
  }
}

function inWords(box) {
  const shown = (control) => control.selectedOptions?.[0].text ?? control.value;
  const value = [...box.querySelectorAll("[data-value], [data-unit]")].map(shown).join(" ");
  const line = Object.assign(document.createElement("small"), { textContent: `${box.querySelector("label").firstChild.textContent.trim()}: ` });
  line.append(Object.assign(document.createElement("bdi"), { textContent: value }));
  return line;
}

function firstMended(element) {
  const [first] = valuesOf(JSON.parse(element.querySelector("[data-mend]").dataset.mend));
  return first?.slice(0, 1) ?? [];
}

function forTheSheet(element, isDoubt) {
  const copy = isDoubt ? element.cloneNode(true) : Object.assign(document.createElement("div"), { className: "question" });
  if (isDoubt) copy.firstElementChild.id = `doubt-${element.dataset.doubt}`;
  else copy.append(...element.cloneNode(true).childNodes);
  return copy;
}

function offerToShow(doubt) {
  if (doubt.querySelector("[data-show-doubt]")) return;
  if (!doubt.querySelector(".mends")) doubt.append(Object.assign(document.createElement("div"), { className: "mends" }));
  doubt.querySelector(".mends").append(copyOf("show-doubt-button"));
}

function takeAway(element) {
  if (element.contains(document.activeElement)) element.parentElement.focus({ preventScroll: true });
  element.remove();
}

/** Moving an element takes the focus from it, so one that is in place is left there. */
function settle(element, shelf) {
  if (element.parentElement !== shelf) shelf.append(element);
}
