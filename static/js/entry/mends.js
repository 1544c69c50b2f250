// Makes the edits that a mend names, and takes them back.

import { locate } from "./snapshot.js";

/** @import { Edit, MadeMend, Mend, Place, Places, Row, Value } from "../types.js" */

/** @typedef {{ label: string, place?: [string, string], edits: Edit<string>[] }} KeptMend */

/** @param {number} run */
const keyOf = (run) => `tarava:${document.body.dataset.installation}:mends:${run}`;

/**
 * @param {Row} data
 * @param {string} name
 * @param {Value} value
 */
function put(data, name, value) {
  if (value === null) delete data[name];
  else data[name] = value;
}

/**
 * Each value that a mend sets, as [path, value]. A value of null empties its cell.
 * @param {Mend} mend
 */
export function valuesOf({ set = {}, exclude = [], reason }) {
  const values = Object.entries(set);
  for (const { rows, first, last } of exclude) {
    for (let index = first; index <= last; index++) {
      values.push([`${rows}.${index}.exclude`, true], [`${rows}.${index}.reason`, reason || null]);
    }
  }
  return values;
}

/** The mends that were made, last on top. */
export class Mends {
  /** @type {MadeMend[]} */
  made = [];

  get last() {
    return this.made.at(-1);
  }

  /**
   * `places` must be those of the sheet that the mend was worked out for.
   * @param {Mend} mend
   * @param {Places} places
   * @param {Place} [place]
   */
  make(mend, places, place) {
    const edits = valuesOf(mend).map(([path, after]) => {
      const [data, name] = /** @type {[Row, string]} */ (locate(places, path));
      return { data, name, before: data[name] ?? null, after };
    });
    for (const { data, name, after } of edits) put(data, name, after);
    this.made.push({ label: mend.label, place, edits });
    return edits;
  }

  undo() {
    const edits = this.made.pop()?.edits ?? [];
    /** @type {Set<Row>} */
    const included = new Set();
    for (const { data, name, before } of edits.filter(stillStands)) {
      put(data, name, before);
      if (name === "exclude" && !before) included.add(data);
    }
    for (const row of included) delete row.reason;
  }

  /** Forget a mend once nothing is left of it. */
  prune() {
    while (
      this.last &&
      !this.last.edits.some((edit) => edit.after !== edit.before && stillStands(edit))
    )
      this.made.pop();
  }

  /**
   * Kept with the tab, so that a reload does not lose the readings that a mend replaced.
   * @param {number} run
   * @param {Places} places
   */
  keep(run, places) {
    /** @type {Map<Place[0], string>} */
    const paths = new Map(this.last ? [...places].map(([path, data]) => [data, path]) : []);
    const kept = this.made.map(({ label, place, edits }) => ({
      label,
      place: place && [paths.get(place[0]), place[1]],
      edits: edits.map((edit) => ({ ...edit, data: paths.get(edit.data) })),
    }));
    try {
      if (kept.length) sessionStorage.setItem(keyOf(run), JSON.stringify(kept));
      else sessionStorage.removeItem(keyOf(run));
    } catch {
      // They can still be undone for as long as the page is open.
    }
  }

  /**
   * @param {number} run
   * @param {Places} places
   */
  recall(run, places) {
    try {
      /** @type {KeptMend[]} */
      const kept = JSON.parse(sessionStorage.getItem(keyOf(run)) ?? "[]");
      this.made = kept.map(({ label, place, edits }) => ({
        label,
        place: place && [places.get(place[0]), place[1]],
        edits: edits
          .map((edit) => ({ ...edit, data: /** @type {Row} */ (places.get(edit.data)) }))
          .filter(({ data }) => data),
      }));
    } catch {
      this.made = [];
    }
  }
}

/**
 * What was typed over a mended value is newer than both, so undoing leaves it alone.
 * @param {Edit} edit
 */
function stillStands({ data, name, after }) {
  return (data[name] ?? null) === after;
}
