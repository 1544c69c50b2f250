// Dates with their times of day, in either calendar. The server reads them for the result.

import { holdsADate, latinDigits, localDigits } from "./values.js";

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)[\sT,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?$/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(\D.*)$/;
const CLOCK = /^\d\d?:\d\d/;
const LAST_JALALI_YEAR = 1499;
const DAY_MS = 86_400_000;
const JALALI_EPOCH = -492_268; // 1 Farvardin of the year 1, in days from 1970

/** @param {number | string} number */
const pad = (number) => String(number).padStart(2, "0");

/** @param {Date} moment */
function jalaliDate(moment) {
  const format = new Intl.DateTimeFormat("en-u-ca-persian-nu-latn", {
    year: "numeric",
    month: "numeric",
    day: "numeric",
  });
  const parts = Object.fromEntries(
    format.formatToParts(moment).map(({ type, value }) => [type, value]),
  );
  return `${parts.year}/${pad(parts.month)}/${pad(parts.day)}`;
}

/** By the device's clock, in the page's calendar and digits. */
export function nowAsTyped() {
  const now = new Date();
  const isJalali = document.documentElement.lang === "fa";
  const day = isJalali
    ? jalaliDate(now)
    : `${now.getFullYear()}-${pad(now.getMonth() + 1)}-${pad(now.getDate())}`;
  return localDigits(
    `${day} ${[now.getHours(), now.getMinutes(), now.getSeconds()].map(pad).join(":")}`,
  );
}

/**
 * @param {number} year
 * @param {number} month
 * @param {number} day
 */
function dayNumber(year, month, day) {
  if (year > LAST_JALALI_YEAR) return Date.UTC(year, month - 1, day) / DAY_MS;
  const leapDays = Math.floor((8 * year + 21) / 33);
  return (
    JALALI_EPOCH + 365 * (year - 1) + leapDays + 30 * (month - 1) + Math.min(month - 1, 6) + day - 1
  );
}

/**
 * Seconds from 1970, for advice that must work with no network. NaN unless the year is first.
 * @param {string} typed
 */
export function roughMoment(typed) {
  const match = latinDigits(typed).match(YEAR_FIRST);
  if (!match) return NaN;
  const [year, month, day, hours, minutes, seconds] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  return ((dayNumber(year, month, day) * 24 + hours) * 60 + minutes) * 60 + seconds;
}

/**
 * Pasted lines that start with a date, made into lines that start with one unambiguous cell.
 * @param {string[][]} lines
 */
export function withMoments(lines) {
  let day = "";
  const joined = lines.map((cells) => {
    const [first, second = ""] = cells.map((cell) => cell.trim());
    // A spreadsheet often has the date in a column of its own, and only where it changes.
    if (first) day = holdsADate(first) && !first.includes(":") ? first : "";
    return day && CLOCK.test(latinDigits(second)) ? [`${day} ${second}`, ...cells.slice(2)] : cells;
  });
  const dates = joined.map(([first]) => latinDigits(first.trim()).match(YEAR_LAST));
  const order = orderOf(dates.filter((date) => date !== null));
  return joined.map((cells, index) => {
    const date = dates[index];
    if (!date || !order) return cells;
    return [
      localDigits(`${date[3]}-${pad(date[order.month])}-${pad(date[order.day])}`) + date[4],
      ...cells.slice(1),
    ];
  });
}

/**
 * The order in which these dates exist and run on for the fewest days, if just one does.
 * @param {string[][]} dates
 */
function orderOf(dates) {
  const orders = [
    { day: 1, month: 2 },
    { day: 2, month: 1 },
  ];
  const [dayFirst, monthFirst] = orders.map(({ day, month }) => {
    const days = dates.map((date) =>
      Number(date[month]) > 12
        ? NaN
        : dayNumber(Number(date[3]), Number(date[month]), Number(date[day])),
    );
    const runsOn = days.every((each, index) => each >= (days[index - 1] ?? each));
    return runsOn && days.length ? days[days.length - 1] - days[0] : Infinity;
  });
  return dayFirst === monthFirst ? null : orders[dayFirst < monthFirst ? 0 : 1];
}
