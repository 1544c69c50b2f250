// Makes the edits that a mend names, and takes them back.

import { locate } from "./snapshot.js";

const keyOf = (run) => `tarava:${document.body.dataset.installation}:mends:${run}`;

function put(data, name, value) {
  if (value === null) delete data[name];
  else data[name] = value;
}

/** Each value that a mend sets, as [path, value]. A value of null empties its cell. */
export function valuesOf({ set = {}, exclude = [], reason }) {
  const values = Object.entries(set);
  for (const { rows, first, last } of exclude) {
    for (let index = first; index <= last; index++) {
      values.push([`${rows}.${index}.exclude`, true], [`${rows}.${index}.reason`, reason || null]);
    }
  }
  return values;
}

/** The mends that were made, last on top. Each has its `label`, its `place` and its `edits`. */
export class Mends {
  made = [];

  get last() {
    return this.made.at(-1);
  }

  /** `places` must be those of the sheet that the mend was worked out for. */
  make(mend, places, place) {
    const edits = valuesOf(mend).map(([path, after]) => {
      const [data, name] = locate(places, path);
      return { data, name, before: data[name] ?? null, after };
    });
    for (const { data, name, after } of edits) put(data, name, after);
    this.made.push({ label: mend.label, place, edits });
    return edits;
  }

  undo() {
    const { edits } = this.made.pop();
    const included = new Set();
    for (const { data, name, before } of edits.filter(stillStands)) {
      put(data, name, before);
      if (name === "exclude" && !before) included.add(data);
    }
    for (const row of included) delete row.reason;
  }

  /** Forget a mend once nothing is left of it. */
  prune() {
    while (this.last && !this.last.edits.some((edit) => edit.after !== edit.before && stillStands(edit))) this.made.pop();
  }

  /** Kept with the tab, so that a reload does not lose the readings that a mend replaced. */
  keep(run, places) {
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

  recall(run, places) {
    try {
      this.made = (JSON.parse(sessionStorage.getItem(keyOf(run))) ?? []).map(({ label, place, edits }) => ({
        label,
        place: place && [places.get(place[0]), place[1]],
        edits: edits.map((edit) => ({ ...edit, data: places.get(edit.data) })).filter(({ data }) => data),
      }));
    } catch {
      this.made = [];
    }
  }
}

/** What was typed over a mended value is newer than both, so undoing leaves it alone. */
function stillStands({ data, name, after }) {
  return (data[name] ?? null) === after;
}
