// Choosing the borehole, the sample and the instruments, or adding one without leaving the page.

import { askFor } from "./dialog.js";

export class Subject {
  /** `fill(values)` puts a borehole's or an instrument's values on the sheet that `sheet()` gives. */
  constructor({ boreholes, samples, instruments, fromBorehole }, { changed, fill, sheet }) {
    Object.assign(this, { changed, fill, sheet, instruments, fromBorehole });
    this.options = { borehole: boreholes, sample: samples };
    this.menus = { borehole: document.getElementById("borehole"), sample: document.getElementById("sample") };
    for (const [name, menu] of Object.entries(this.menus)) {
      menu?.addEventListener("change", () => this.choose(name, Number(menu.value) || null));
    }
    for (const button of document.querySelectorAll("[data-new]")) {
      button.addEventListener("click", () => this.add(button.dataset.new, button.dataset.url));
    }
    this.instrumentMenus = [...document.querySelectorAll("[data-instrument]")];
    for (const menu of this.instrumentMenus) {
      menu.addEventListener("change", () => this.use(menu.dataset.instrument, Number(menu.value)));
    }
    for (const button of document.querySelectorAll("[data-register]")) {
      button.addEventListener("click", () => this.register(button.dataset.register));
    }
  }

  load({ borehole = null, sample = null, instruments = {} }) {
    this.chosen = { borehole, sample, instruments };
    this.draw();
  }

  choose(name, id) {
    if (name === "borehole") this.followBorehole(id);
    this.followSample(name === "sample" ? id : null);
    this.chosen = { ...this.chosen, sample: null, [name]: id };
    this.draw();
    this.changed();
  }

  /** Replace what came from the last borehole, but never what someone typed. */
  followBorehole(id) {
    const valuesOf = (wanted) => this.options.borehole.find((each) => each.id === wanted)?.values ?? {};
    const [before, after, sheet] = [valuesOf(this.chosen.borehole), valuesOf(id), this.sheet()];
    const untouched = this.fromBorehole.filter((name) => [undefined, before[name]].includes(sheet[name]));
    if (untouched.length) this.fill(Object.fromEntries(untouched.map((name) => [name, after[name]])));
  }

  /** The same for a grading that came with the sample. */
  followSample(id) {
    const gradingOf = (wanted) => this.options.sample.find((each) => each.id === wanted)?.grading ?? [];
    const [before, after] = [gradingOf(this.chosen.sample), gradingOf(id)];
    const asText = (rows) => JSON.stringify(rows.map(({ size, passing, exclude }) => [size, passing, exclude]));
    const onSheet = this.sheet().grading ?? [];
    if ((before.length || after.length) && (!onSheet.length || asText(onSheet) === asText(before))) this.fill({ grading: after });
  }

  use(type, id) {
    const { [type]: _replaced, ...others } = this.chosen.instruments;
    this.chosen = { ...this.chosen, instruments: id ? { ...others, [type]: id } : others };
    if (id) this.fill(this.instruments.find((each) => each.id === id).values);
    this.draw();
    this.changed();
  }

  register(url) {
    askFor(url, { values: () => JSON.stringify(this.sheet()) }, (added) => {
      this.instruments.push(added);
      this.use(added.type, added.id);
    });
  }

  draw() {
    const samples = this.options.sample.filter(({ borehole }) => borehole === this.chosen.borehole);
    for (const [name, options] of Object.entries({ borehole: this.options.borehole, sample: samples })) {
      const menu = this.menus[name];
      if (!menu) continue;
      menu.replaceChildren(menu.options[0], ...options.map(({ id, label }) => new Option(label, id)));
      menu.value = this.chosen[name] ?? "";
      if (this.chosen[name]) this.markMissing(name, false);
    }
    for (const menu of this.instrumentMenus) {
      const offered = this.instruments.filter(({ type }) => type === menu.dataset.instrument);
      menu.replaceChildren(menu.options[0], ...offered.map(({ id, label }) => new Option(label, id)));
      menu.value = this.chosen.instruments[menu.dataset.instrument] ?? "";
    }
    const description = document.querySelector("[data-description]");
    if (description) description.textContent = samples.find(({ id }) => id === this.chosen.sample)?.description ?? "";
  }

  markMissing(name, isMissing) {
    document.getElementById(`${name}-fault`).hidden = !isMissing;
    this.menus[name].ariaInvalid = isMissing ? "true" : null;
    if (isMissing) this.menus[name].focus();
  }

  /** Points at the first of these that is not chosen, and says whether all are. */
  insist(names = ["borehole", "sample"]) {
    const missing = names.find((name) => this.menus[name] && !this.chosen[name]);
    if (missing) this.markMissing(missing, true);
    return !missing;
  }

  add(name, address) {
    if (name === "sample" && !this.insist(["borehole"])) return;
    askFor(name === "sample" ? address + this.chosen.borehole : address, {}, (added) => {
      this.options[name].push(added);
      this.choose(name, added.id);
    });
  }
}
