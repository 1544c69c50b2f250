// Reading a flow net with the pointer or the arrow keys.

import { dataOf, maybe, query } from "./dom.js";
import { localDigits } from "./entry/values.js";
import { headAt, isDry } from "./heads.js";

/** @import { HeadField, Row } from "./types.js" */

const WATER = 9.81; // kN/m³
/** @type {Record<string, number[]>} */
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {number} value
 * @param {string} unit
 */
const written = (value, unit) => `\u2066${localDigits(value).replace("-", "−")}\u00a0${unit}\u2069`;

/**
 * `keep` gets a row for the sheet's points, where the page can take one.
 * @param {HTMLElement} chart
 * @param {(point: Row) => void} [keep]
 */
export function offerLookup(chart, keep) {
  /** @type {HeadField} */
  const field = JSON.parse(dataOf(chart, "lookup"));
  const [left, right, bottom, top] = field.limits;
  const [x0, z0, x1, z1] = field.frame;
  const [frame, image, spot, reading] = [".scrolls", "img", ".spot", ".reading"].map((each) =>
    query(chart, each),
  );
  const button = maybe(chart, "[data-keep]");
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(top - bottom)));
  /** @type {number[] | undefined} */
  let at;

  /** @param {number[]} place */
  function show(...place) {
    at = place.map((value) => Number(value.toFixed(decimals)));
    const [x, z] = at;
    const head = headAt(field, x, z);
    const state = isDry(field, x, z) ? "dry" : head === null ? "outside" : "wet";
    spot.hidden = false;
    spot.style.left = `${100 * (x0 + ((x - left) / (right - left)) * (x1 - x0))}%`;
    spot.style.bottom = `${100 * (z0 + ((z - bottom) / (top - bottom)) * (z1 - z0))}%`;
    query(reading, "[data-where]").textContent = dataOf(reading, "place")
      .replace("{x}", written(x, "m"))
      .replace("{depth}", written(-z || 0, "m"));
    query(reading, "[data-values]").textContent = dataOf(reading, state)
      .replace("{head}", written(Number(head?.toFixed(decimals + 1)), "m"))
      .replace("{pressure}", written(Number((WATER * ((head ?? 0) - z)).toFixed(decimals)), "kPa"));
    if (button) button.hidden = state !== "wet";
  }

  /**
   * @param {number} value
   * @param {number} low
   * @param {number} high
   */
  const within = (value, low, high) => Math.min(high, Math.max(low, value));
  image.addEventListener("click", ({ clientX, clientY }) => {
    const box = image.getBoundingClientRect();
    const across = within(((clientX - box.left) / box.width - x0) / (x1 - x0), 0, 1);
    const up = within(((box.bottom - clientY) / box.height - z0) / (z1 - z0), 0, 1);
    show(left + across * (right - left), bottom + up * (top - bottom));
  });
  frame.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS)) return;
    event.preventDefault();
    const [x, z] = at ?? [(left + right) / 2, (bottom + top) / 2];
    const [across, up] = KEYS[event.key];
    show(
      within(x + (across * (right - left)) / 80, left, right),
      within(z + (up * (top - bottom)) / 30, bottom, top),
    );
    spot.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  button?.addEventListener("click", () => {
    if (at) keep?.({ x: `${localDigits(at[0])} m`, depth: `${localDigits(-at[1])} m` });
  });
}

/**
 * On a phone a section is wider than the screen, and its structure is in the middle.
 * @param {HTMLElement} chart
 */
export function centre(chart) {
  const frame = maybe(chart, ".scrolls");
  if (frame) frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}
