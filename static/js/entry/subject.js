// Choosing the borehole, the sample and the instruments, or adding one without leaving the page.

import { byId, dataOf, maybe, queryAll } from "../dom.js";
import { askFor } from "./dialog.js";
import { rowsOf } from "./values.js";

/** @import { Borehole, Chosen, EntryState, Instrument, Row, Sample } from "../types.js" */

/** @typedef {"borehole" | "sample"} Kind */

/** @type {Kind[]} */
const KINDS = ["borehole", "sample"];

export class Subject {
  /** @type {Chosen} */
  chosen = { borehole: null, sample: null, instruments: {} };

  /**
   * `fill` puts a borehole's or an instrument's values on the sheet that `sheet()` gives.
   * @param {EntryState} state
   * @param {{ changed: () => void, fill: (values: Row) => void, sheet: () => Row }} page
   */
  constructor({ boreholes, samples, instruments, fromBorehole }, { changed, fill, sheet }) {
    this.changed = changed;
    this.fill = fill;
    this.sheet = sheet;
    this.instruments = instruments;
    this.fromBorehole = fromBorehole;
    this.options = { borehole: boreholes, sample: samples };
    this.menus = {
      borehole: maybe(document, "#borehole", HTMLSelectElement),
      sample: maybe(document, "#sample", HTMLSelectElement),
    };
    for (const name of KINDS) {
      const menu = this.menus[name];
      menu?.addEventListener("change", () => this.choose(name, Number(menu.value) || null));
    }
    for (const button of queryAll(document, "[data-new]")) {
      button.addEventListener("click", () =>
        this.add(/** @type {Kind} */ (button.dataset.new), dataOf(button, "url")),
      );
    }
    this.instrumentMenus = queryAll(document, "[data-instrument]", HTMLSelectElement);
    for (const menu of this.instrumentMenus) {
      menu.addEventListener("change", () =>
        this.use(dataOf(menu, "instrument"), Number(menu.value)),
      );
    }
    for (const button of queryAll(document, "[data-register]")) {
      button.addEventListener("click", () => this.register(dataOf(button, "register")));
    }
  }

  /** @param {Partial<Chosen>} draft */
  load({ borehole = null, sample = null, instruments = {} }) {
    this.chosen = { borehole, sample, instruments };
    this.draw();
  }

  /**
   * @param {Kind} name
   * @param {number | null} id
   */
  choose(name, id) {
    if (name === "borehole") this.followBorehole(id);
    this.followSample(name === "sample" ? id : null);
    this.chosen = { ...this.chosen, sample: null, [name]: id };
    this.draw();
    this.changed();
  }

  /**
   * Replace what came from the last borehole, but never what someone typed.
   * @param {number | null} id
   */
  followBorehole(id) {
    /** @param {number | null} wanted */
    const valuesOf = (wanted) =>
      this.options.borehole.find((each) => each.id === wanted)?.values ?? {};
    const [before, after, sheet] = [valuesOf(this.chosen.borehole), valuesOf(id), this.sheet()];
    const untouched = this.fromBorehole.filter((name) =>
      [undefined, before[name]].includes(sheet[name]),
    );
    if (untouched.length)
      this.fill(Object.fromEntries(untouched.map((name) => [name, after[name]])));
  }

  /**
   * The same for a grading that came with the sample.
   * @param {number | null} id
   */
  followSample(id) {
    /** @param {number | null} wanted */
    const gradingOf = (wanted) =>
      this.options.sample.find((each) => each.id === wanted)?.grading ?? [];
    const [before, after] = [gradingOf(this.chosen.sample), gradingOf(id)];
    /** @param {Row[]} rows */
    const asText = (rows) =>
      JSON.stringify(rows.map(({ size, passing, exclude }) => [size, passing, exclude]));
    const onSheet = rowsOf(this.sheet().grading);
    if ((before.length || after.length) && (!onSheet.length || asText(onSheet) === asText(before)))
      this.fill({ grading: after });
  }

  /**
   * @param {string} type
   * @param {number} id
   */
  use(type, id) {
    const { [type]: _replaced, ...others } = this.chosen.instruments;
    this.chosen = { ...this.chosen, instruments: id ? { ...others, [type]: id } : others };
    const instrument = this.instruments.find((each) => each.id === id);
    if (instrument) this.fill(instrument.values);
    this.draw();
    this.changed();
  }

  /** @param {string} url */
  register(url) {
    askFor(
      url,
      { values: () => JSON.stringify(this.sheet()) },
      (/** @type {Instrument} */ added) => {
        this.instruments.push(added);
        this.use(added.type, added.id);
      },
    );
  }

  draw() {
    const samples = this.options.sample.filter(({ borehole }) => borehole === this.chosen.borehole);
    for (const name of KINDS) {
      const options = name === "sample" ? samples : this.options.borehole;
      const menu = this.menus[name];
      if (!menu) continue;
      menu.replaceChildren(
        menu.options[0],
        ...options.map(({ id, label }) => new Option(label, String(id))),
      );
      menu.value = String(this.chosen[name] ?? "");
      if (this.chosen[name]) this.markMissing(name, false);
    }
    for (const menu of this.instrumentMenus) {
      const offered = this.instruments.filter(({ type }) => type === dataOf(menu, "instrument"));
      menu.replaceChildren(
        menu.options[0],
        ...offered.map(({ id, label }) => new Option(label, String(id))),
      );
      menu.value = String(this.chosen.instruments[dataOf(menu, "instrument")] ?? "");
    }
    const description = maybe(document, "[data-description]");
    if (description)
      description.textContent =
        samples.find(({ id }) => id === this.chosen.sample)?.description ?? "";
  }

  /**
   * @param {Kind} name
   * @param {boolean} isMissing
   */
  markMissing(name, isMissing) {
    byId(`${name}-fault`).hidden = !isMissing;
    const menu = byId(name);
    menu.ariaInvalid = isMissing ? "true" : null;
    if (isMissing) menu.focus();
  }

  /** Points at the first of these that is not chosen, and says whether all are. */
  insist(names = KINDS) {
    const missing = names.find((name) => this.menus[name] && !this.chosen[name]);
    if (missing) this.markMissing(missing, true);
    return !missing;
  }

  /**
   * @param {Kind} name
   * @param {string} address
   */
  add(name, address) {
    if (name === "sample" && !this.insist(["borehole"])) return;
    askFor(name === "sample" ? address + this.chosen.borehole : address, {}, (added) => {
      if (name === "sample") this.options.sample.push(/** @type {Sample} */ (added));
      else this.options.borehole.push(/** @type {Borehole} */ (added));
      this.choose(name, added.id);
    });
  }
}
