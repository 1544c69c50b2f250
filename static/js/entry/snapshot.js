// The sheet as it is sent, and the way back from the server's paths to the rows on the page.

import { isBlank } from "./values.js";

/** @import { Holder, Place, Places, Preview, Problem, Row, Value } from "../types.js" */

/**
 * A copy without empty rows and values; `places` maps each path in it to the live row or list.
 * @param {Row} sheet
 */
export function snapshot(sheet) {
  /** @type {Places} */
  const places = new Map();
  /**
   * @param {Value} node
   * @param {string} path
   * @returns {Value}
   */
  const copy = (node, path) => {
    if (!node || typeof node !== "object") return node;
    places.set(path, node);
    /** @param {string | number} step */
    const below = (step) => (path ? `${path}.${step}` : String(step));
    if (Array.isArray(node)) {
      return node
        .filter((row) => !isBlank(row))
        .map((row, index) => /** @type {Row} */ (copy(row, below(index))));
    }
    const copied = Object.keys(node)
      .sort()
      .map((name) => [name, copy(node[name], below(name))]);
    return Object.fromEntries(copied.filter(([, value]) => !isBlank(value)));
  };
  return { sheet: /** @type {Row} */ (copy(sheet, "")), places };
}

/**
 * The live object and the field's name that a path means; the name is "" for a row or a list.
 * @param {Places} places
 * @param {string} path
 * @returns {Place}
 */
export function locate(places, path) {
  if (places.has(path)) return [places.get(path), ""];
  const dot = path.lastIndexOf(".");
  return [places.get(path.slice(0, Math.max(dot, 0))), path.slice(dot + 1)];
}

/** What a preview said, looked up by live object, since rows may have moved since it was asked. */
export class Marks {
  insistent = false; // once someone tries to submit, empty fields are faults too
  /**
   * The last result's doubts, which stay while a row is half typed.
   * @type {Map<Place[0], Record<string, string[]>>}
   */
  doubted = new Map();

  /**
   * @param {Places} [places]
   * @param {Partial<Preview>} [answer]
   */
  constructor(places = new Map(), { problems = [], rows = {}, dates = {}, conversions = {} } = {}) {
    this.dates = dates;
    this.conversions = new Map(
      Object.entries(conversions).map(([path, words]) => [locate(places, path)[0], words]),
    );
    this.results = new Map(Object.entries(rows).map(([path, cells]) => [places.get(path), cells]));
    /** @type {Map<Place[0], Record<string, Problem>>} */
    this.problems = new Map();
    for (const problem of problems) {
      const [data, name] = locate(places, problem.path);
      this.problems.set(data, { [name]: problem, ...this.problems.get(data) });
    }
  }

  /**
   * @param {Holder} data
   * @param {string} name
   */
  at(data, name) {
    return this.problems.get(data)?.[name];
  }

  /**
   * @param {Holder} data
   * @param {string} name
   */
  doubtsAt(data, name) {
    return this.doubted.get(data)?.[name] ?? [];
  }

  /** @param {Row[]} rows */
  listFault(rows) {
    const problem = this.at(rows, "");
    return problem && (!problem.missing || this.insistent) ? problem.message : null;
  }

  /** @param {Row} row */
  derived(row) {
    return this.results.get(row) ?? {};
  }
}
