// A sheet keeps "8.6 cm"; its box shows "8.6" beside the unit. Only the server reads numbers.

export const PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹";
const ENDS_IN_A_NUMBER = /[\p{N}.,٫][\s\p{Cf}]*$/u;
const HAS_OWN_UNIT = /[^\P{L}eExX]/u; // a letter that is no part of 1e-3 or 2x10^3
const HOURS_MINUTES_SECONDS = /:.*:/;
const A_DATE = /\p{Nd}([-/.])\p{Nd}{1,2}\1\p{Nd}/u;
const OTHER_DIGITS = `${PERSIAN_DIGITS}٠١٢٣٤٥٦٧٨٩`;

export function localDigits(text) {
  if (!("persianDigits" in document.body.dataset)) return String(text);
  return String(text).replace(/[0-9]/g, (digit) => PERSIAN_DIGITS[digit]).replaceAll(".", "٫");
}

export function latinDigits(text) {
  return text.replace(/[۰-۹٠-٩]/g, (digit) => OTHER_DIGITS.indexOf(digit) % 10);
}

export function holdsADate(value) {
  return typeof value === "string" && A_DATE.test(value);
}

export function isBlank(value) {
  if (Array.isArray(value)) return value.every(isBlank);
  if (value && typeof value === "object") return Object.values(value).every(isBlank);
  return value === undefined || value === null || value === "";
}

function takesUnit(text) {
  return ENDS_IN_A_NUMBER.test(text) && !HAS_OWN_UNIT.test(text) && !HOURS_MINUTES_SECONDS.test(text) && !holdsADate(text);
}

export function withUnit(text, unit) {
  return unit && takesUnit(text) ? `${text} ${unit}` : text;
}

export function withoutUnit(value, unit) {
  const text = String(value ?? "");
  const number = text.slice(0, -unit?.length - 1);
  return unit && text.endsWith(` ${unit}`) && takesUnit(number) ? number : text;
}

/** A unit typed in the box is kept after a no-break space, so that no menu takes it for its own. */
export function asTyped(text, unit) {
  return unit && !takesUnit(text) && !holdsADate(text) ? text.replaceAll(" ", "\u00a0") : withUnit(text, unit);
}

export function write(control, data, name, unit) {
  let value = control.type === "checkbox" ? control.checked || "" : asTyped(control.value.trim(), unit);
  if ("yesNo" in control.dataset && value) value = value === "true";
  if (value === "") delete data[name];
  else data[name] = value;
}

export function show(control, value, unit) {
  if (control.type === "checkbox") control.checked = value === true;
  else control.value = value === control.dataset.means ? "" : withoutUnit(value, unit);
}

/** Set a unit menu to what its values were typed in, or else to the last one chosen. */
export function chooseUnit(menu, values, units) {
  const typedIn = (unit) => values.some((value) => withoutUnit(value, unit) !== String(value ?? ""));
  const offered = [...menu.options].map((option) => option.value);
  const liked = [units[menu.dataset.unit], menu.dataset.default].filter((unit) => offered.includes(unit));
  menu.value = [...liked, ...offered].find(typedIn) ?? liked[0];
}

/** Whether a field that is asked only `when` a choice has some answers is asked now. */
export function applies(when, sheet) {
  const [choice, answers] = typeof when === "string" ? JSON.parse(when) : (when ?? []);
  return !choice || answers.includes(sheet[choice]);
}

let lastId = 0;
export const newId = () => `entry-${++lastId}`;

export function describe(element, ids) {
  if (ids.length) element.setAttribute("aria-describedby", [...new Set(ids)].join(" "));
  else element.removeAttribute("aria-describedby");
}

/** `doubts` are the ids of the words about it. A doubted value is not an invalid one. */
export function markControl(control, fault, isWrong, doubts = []) {
  control.ariaInvalid = isWrong ? "true" : null;
  control.toggleAttribute("data-doubted", doubts.length > 0);
  describe(control, isWrong ? [(fault.id ||= newId()), ...doubts] : doubts);
}

/** The place just after `element` for the words of doubts. It is made when first needed. */
export function shelfAfter(element) {
  if (!element.nextElementSibling?.matches(".doubts")) {
    element.after(Object.assign(document.createElement("div"), { className: "doubts whole", tabIndex: -1 }));
  }
  return element.nextElementSibling;
}

export function setFault(fault, message) {
  fault.textContent = message ?? "";
  fault.hidden = !message;
}

export function toggleExcluded(row) {
  if (row.exclude) {
    delete row.exclude;
    delete row.reason;
  } else {
    row.exclude = true;
  }
}
