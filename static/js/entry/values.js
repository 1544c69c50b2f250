// A sheet keeps "8.6 cm"; its box shows "8.6" beside the unit. Only the server reads numbers.

import { dataOf } from "../dom.js";

/** @import { Control, Row, Units, Value, When } from "../types.js" */

export const PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹";
const ENDS_IN_A_NUMBER = /[\p{N}.,٫][\s\p{Cf}]*$/u;
const HAS_OWN_UNIT = /[^\P{L}eExX]/u; // a letter that is no part of 1e-3 or 2x10^3
const HOURS_MINUTES_SECONDS = /:.*:/;
const A_DATE = /\p{Nd}([-/.])\p{Nd}{1,2}\1\p{Nd}/u;
const OTHER_DIGITS = `${PERSIAN_DIGITS}٠١٢٣٤٥٦٧٨٩`;

/** @param {string | number} text */
export function localDigits(text) {
  if (!("persianDigits" in document.body.dataset)) return String(text);
  return String(text)
    .replace(/[0-9]/g, (digit) => PERSIAN_DIGITS[Number(digit)])
    .replaceAll(".", "٫");
}

/** @param {string} text */
export function latinDigits(text) {
  return text.replace(/[۰-۹٠-٩]/g, (digit) => String(OTHER_DIGITS.indexOf(digit) % 10));
}

/** @param {Value} value */
export function holdsADate(value) {
  return typeof value === "string" && A_DATE.test(value);
}

/**
 * @param {Value} value
 * @returns {boolean}
 */
export function isBlank(value) {
  if (Array.isArray(value)) return value.every(isBlank);
  if (value && typeof value === "object") return Object.values(value).every(isBlank);
  return value === undefined || value === null || value === "";
}

/**
 * The rows of a list, which a sheet leaves out while it is empty.
 * @param {Value} value
 */
export function rowsOf(value) {
  return Array.isArray(value) ? value : [];
}

/** @param {string} text */
function takesUnit(text) {
  return (
    ENDS_IN_A_NUMBER.test(text) &&
    !HAS_OWN_UNIT.test(text) &&
    !HOURS_MINUTES_SECONDS.test(text) &&
    !holdsADate(text)
  );
}

/**
 * @param {string} text
 * @param {string} [unit]
 */
export function withUnit(text, unit) {
  return unit && takesUnit(text) ? `${text} ${unit}` : text;
}

/**
 * @param {Value} value
 * @param {string} [unit]
 */
export function withoutUnit(value, unit) {
  const text = String(value ?? "");
  if (!unit) return text;
  const number = text.slice(0, -unit.length - 1);
  return text.endsWith(` ${unit}`) && takesUnit(number) ? number : text;
}

/**
 * A unit typed in the box is kept after a no-break space, so that no menu takes it for its own.
 * @param {string} text
 * @param {string} [unit]
 */
export function asTyped(text, unit) {
  return unit && !takesUnit(text) && !holdsADate(text)
    ? text.replaceAll(" ", "\u00a0")
    : withUnit(text, unit);
}

/**
 * @param {Control} control
 * @returns {control is HTMLInputElement & { type: "checkbox" }}
 */
function isTick(control) {
  return control.type === "checkbox";
}

/**
 * @param {Control} control
 * @param {Row} data
 * @param {string} name
 * @param {string} [unit]
 */
export function write(control, data, name, unit) {
  /** @type {string | boolean} */
  let value = isTick(control) ? control.checked || "" : asTyped(control.value.trim(), unit);
  if ("yesNo" in control.dataset && value) value = value === "true";
  if (value === "") delete data[name];
  else data[name] = value;
}

/**
 * @param {Control} control
 * @param {Value} value
 * @param {string} [unit]
 */
export function show(control, value, unit) {
  if (isTick(control)) control.checked = value === true;
  else control.value = value === control.dataset.means ? "" : withoutUnit(value, unit);
}

/**
 * Set a unit menu to what its values were typed in, or else to the last one chosen.
 * @param {HTMLSelectElement} menu
 * @param {Value[]} values
 * @param {Units} units
 */
export function chooseUnit(menu, values, units) {
  /** @param {string} unit */
  const typedIn = (unit) =>
    values.some((value) => withoutUnit(value, unit) !== String(value ?? ""));
  const offered = [...menu.options].map((option) => option.value);
  const liked = [String(units[dataOf(menu, "unit")]), dataOf(menu, "default")].filter((unit) =>
    offered.includes(unit),
  );
  menu.value = [...liked, ...offered].find(typedIn) ?? liked[0];
}

/**
 * Whether a field that is asked only `when` a choice has some answers is asked now.
 * @param {When | string | undefined} when
 * @param {Row} sheet
 */
export function applies(when, sheet) {
  /** @type {When | []} */
  const [choice, answers = []] = typeof when === "string" ? JSON.parse(when) : (when ?? []);
  return !choice || answers.includes(sheet[choice] ?? "");
}

let lastId = 0;
export const newId = () => `entry-${++lastId}`;

/**
 * @param {HTMLElement} element
 * @param {string[]} ids
 */
export function describe(element, ids) {
  if (ids.length) element.setAttribute("aria-describedby", [...new Set(ids)].join(" "));
  else element.removeAttribute("aria-describedby");
}

/**
 * `doubts` are the ids of the words about it. A doubted value is not an invalid one.
 * @param {Control} control
 * @param {HTMLElement} fault
 * @param {boolean | undefined} isWrong
 * @param {string[]} [doubts]
 */
export function markControl(control, fault, isWrong, doubts = []) {
  control.ariaInvalid = isWrong ? "true" : null;
  control.toggleAttribute("data-doubted", doubts.length > 0);
  if (isWrong) fault.id ||= newId();
  describe(control, isWrong ? [fault.id, ...doubts] : doubts);
}

/**
 * The place just after `element` for the words of doubts. It is made when first needed.
 * @param {Element} element
 */
export function shelfAfter(element) {
  if (!element.nextElementSibling?.matches(".doubts")) {
    element.after(
      Object.assign(document.createElement("div"), { className: "doubts whole", tabIndex: -1 }),
    );
  }
  return /** @type {HTMLElement} */ (element.nextElementSibling);
}

/**
 * @param {HTMLElement} fault
 * @param {string | null} [message]
 */
export function setFault(fault, message) {
  fault.textContent = message ?? "";
  fault.hidden = !message;
}

/** @param {Row} row */
export function toggleExcluded(row) {
  if (row.exclude) {
    delete row.exclude;
    delete row.reason;
  } else {
    row.exclude = true;
  }
}
