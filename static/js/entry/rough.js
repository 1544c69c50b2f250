// Reads plain values in the browser, for advice that must work with no network.
// Anything unusual gives NaN, and no result ever rests on this.

import { roughMoment } from "./moments.js";
import { holdsADate, latinDigits } from "./values.js";

/** @import { Value } from "../types.js" */

/**
 * The value in SI, by the factors in the column's unit menu.
 * @param {Value} typed
 * @param {HTMLSelectElement | null} menu
 */
export function roughValue(typed, menu) {
  if (holdsADate(typed)) return roughMoment(String(typed));
  const [, number, unit] =
    String(typed ?? "")
      .replaceAll("\u00a0", " ")
      .match(/^(\S+?) ?([a-zA-Z][\w ]*)?$/) ?? [];
  if (!number) return NaN;
  const slashed = /[0-9]/.test(number) ? number : number.replace("/", ".");
  const text = latinDigits(slashed).replace("٫", ".");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) return NaN; // a thousand or one?
  const parts = text.replace(",", ".").split(":");
  if (
    !parts.every((part) => /^(\d+\.?\d*|\.\d+)$/.test(part)) ||
    (parts.length > 1 && unit === "s")
  )
    return NaN;
  const name = parts.length === 3 ? (unit ?? "h") : unit;
  const factor = [...(menu?.options ?? [])].find(({ value }) => value === name)?.dataset.factor;
  return parts.reduce((sum, part, place) => sum + Number(part) / 60 ** place, 0) * Number(factor);
}
