// The entry page: ties the sheet on screen to saving and to the live result.

import { byId, maybe, query, queryAll, targetOf } from "../dom.js";
import { showTrouble } from "../server.js";
import "./attachments.js";
import { Doubts, keepingStill } from "./doubts.js";
import { importTable, importWorkbook } from "./files.js";
import { Live } from "./live.js";
import { takeOffers } from "./offers.js";
import { Part } from "./part.js";
import { Saver } from "./saver.js";
import { locate, Marks, snapshot } from "./snapshot.js";
import { recallWatches, rememberWatches } from "./stopwatch.js";
import { Subject } from "./subject.js";
import { rowsOf } from "./values.js";

/** @import { Draft, EntryState, Form, Places, Preview, Row } from "../types.js" */

/** @type {EntryState} */
const state = JSON.parse(byId("state").textContent);
const element = byId("sheet");
const emptyForm = [...element.children].map((section) => section.cloneNode(true));
/** @type {Form} */
const form = {
  run: state.run,
  sheet: {},
  units: {},
  changed,
  importTable: (grid, file) => importTable(state.urls.table, grid, file),
};
/** @type {Subject} */
const subject = new Subject(state, { changed, fill, sheet: () => latest.draft.sheet });
/** @type {Live} */
const live = new Live(state.urls, {
  current: () => latest,
  answered,
  reveal,
  flush: () => saver.flush(),
  setWindow: edit,
  keepPoint: (point) => edit({ probes: [...rowsOf(latest.draft.sheet.probes), point] }),
});

const doubts = new Doubts({
  form: () => part,
  freshPlaces: () => (live.reduced === latest.draft ? latest.places : null),
  edited: () => {
    part.reread();
    changed();
    mark();
  },
});

/** @type {Part} */
let part;
/** @type {{ draft: Draft, places: Places }} */
let latest;
let marks = new Marks();

function takeSnapshot() {
  const { sheet: sent, places } = snapshot(form.sheet);
  latest = { draft: { sheet: sent, ...subject.chosen, units: { ...form.units } }, places };
  live.refresh();
  return latest.draft;
}

function draw() {
  const drawn = queryAll(element, "[data-slot]");
  element.replaceChildren(...emptyForm.map((section) => section.cloneNode(true)));
  for (const slot of drawn) query(element, `[data-slot="${slot.dataset.slot}"]`).replaceWith(slot);
  part = new Part(element, form.sheet, form);
  part.refresh();
}

/** @param {Row} values */
function fill(values) {
  for (const [name, value] of Object.entries(structuredClone(values))) {
    if (!state.fields.includes(name)) continue; // a gauge serves several kinds of test
    if (value === null || value === undefined) delete form.sheet[name];
    else form.sheet[name] = value;
  }
  draw();
}

/** @param {Row} values */
function edit(values) {
  fill(values);
  changed();
}

/** @param {Draft} draft */
function load(draft) {
  form.sheet = structuredClone(draft.sheet);
  form.units = { ...draft.units };
  subject.load(draft);
  recallWatches(state.run);
  draw();
  takeSnapshot();
  doubts.mends.recall(state.run, latest.places);
  doubts.show();
  return latest.draft;
}

function changed() {
  part.refresh();
  rememberWatches(state.run);
  saver.changed(takeSnapshot());
  doubts.show();
}

function mark() {
  marks.doubted = doubts.marked;
  part.mark(marks);
  doubts.show();
}

/**
 * @param {Places} places
 * @param {Partial<Preview>} answer
 */
function answered(places, answer) {
  const insistent = marks.insistent && !answer.result;
  marks = Object.assign(new Marks(places, answer), { insistent });
  keepingStill(() => {
    if (answer.result) doubts.read(places);
    mark();
  });
}

/**
 * @param {Places} places
 * @param {string} path
 */
function reveal(places, path) {
  part.reveal(...locate(places, path));
}

const saver = new Saver(state, load);
for (const each of queryAll(document, "[data-loading]")) delete each.dataset.loading;

addEventListener("pagehide", () => doubts.mends.keep(state.run, latest.places));

// Marking can move the page, so it waits until the click that moved the focus has landed.
element.addEventListener("focusout", () => setTimeout(() => part.mark(marks), 200));

element.addEventListener("keydown", ({ key, target, defaultPrevented }) => {
  if (key !== "Enter" || defaultPrevented || !(target instanceof HTMLInputElement)) return;
  const controls = queryAll(element, "[data-value]").filter((each) => each.checkVisibility());
  if (controls.includes(target)) controls[controls.indexOf(target) + 1]?.focus();
});

live.element.addEventListener("click", (event) => {
  if ("emptyUnused" in targetOf(event).dataset) {
    edit(Object.fromEntries(live.unused.map((name) => [name, null])));
  }
});

query(document, "[data-import-workbook]").addEventListener("click", () =>
  importWorkbook(state.urls.table, (sheet) => {
    form.sheet = sheet;
    doubts.mends.made = [];
    draw();
    changed();
  }),
);

maybe(document, "[data-offers]")?.addEventListener("click", () =>
  takeOffers(state.urls.offers, latest.draft, edit),
);

/** @param {HTMLElement} step */
async function isReady({ dataset, tagName }) {
  if ("needsResult" in dataset) {
    await live.result.now();
    marks.insistent = live.problems.length > 0;
    part.mark(marks);
    if (tagName === "FORM" && !state.isAnalysis && !subject.insist()) return false;
    if (live.problems.length) {
      reveal(live.places, live.problems[0].path);
      return false;
    }
    if (live.isAwaited) {
      live.solving.explainTheWait();
      return false;
    }
  }
  if (await saver.flush()) return true;
  if (saver.isClashing) byId("clash").scrollIntoView();
  else if (saver.label.dataset.state === "offline" && byId("server-trouble").hidden) showTrouble(0);
  return false;
}

// Submitting, printing or repeating must act on everything that was typed.
for (const step of queryAll(document, "[data-after-saving]")) {
  let isCleared = false;
  step.addEventListener(step.tagName === "FORM" ? "submit" : "click", async (event) => {
    if (isCleared || (event instanceof MouseEvent && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    if (!(await isReady(step))) return;
    if (!(step instanceof HTMLFormElement))
      return location.assign(/** @type {HTMLAnchorElement} */ (step).href);
    query(step, "[name=version]", HTMLInputElement).value = String(saver.entry.version);
    // In a task of its own: a form ignores a request to submit during its own submit event.
    setTimeout(() => {
      isCleared = true;
      step.requestSubmit();
      isCleared = false;
    });
  });
}
