// Numbers and dates read the same here as in the report, whatever the browser's language.

import { isolated } from "./bidi.js";

/** @type {Map<string, Intl.NumberFormat>} */
const formats = new Map();

/**
 * @param {number} x
 * @param {Intl.NumberFormatOptions} options
 */
function format(x, options) {
  const key = JSON.stringify(options);
  const formatter = formats.get(key) ?? new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  formats.set(key, formatter);
  return formatter.format(x);
}

/**
 * With thousands separators, and no zeros at the end of its decimals.
 * @param {number} x
 */
export const number = (x, decimals = 0) => format(x, { maximumFractionDigits: decimals });

/**
 * Money in a table, whose heading names the currency.
 * @param {number | undefined} x
 */
export const amount = (x) => (x === undefined ? "–" : format(x, { minimumFractionDigits: 2, maximumFractionDigits: 2 }));

/**
 * Money on an axis, with digits enough to tell ticks a step apart.
 * @param {number} x
 * @param {number} step
 */
export function short(x, step) {
  const digits = x ? Math.floor(Math.log10(Math.abs(x))) - Math.floor(Math.log10(step || 1)) + 1 : 1;
  return digits > 4 ? number(x, 4) : format(x, { notation: "compact", maximumSignificantDigits: Math.max(digits, 3) });
}

/**
 * Money where cents on a large sum are noise.
 * @param {number | undefined} x
 * @param {number} [scale] The size of the sums that it stands among.
 */
export const sum = (x, scale = x) => (x !== undefined && Math.abs(scale ?? 0) >= 100_000 ? number(x) : amount(x));

/**
 * Money in a headline or sentence.
 * @param {number} x
 * @param {string} currency
 * @param {number} [scale] As in sum.
 */
export const money = (x, currency, scale = x) => withUnit(sum(x, scale), currency);

/**
 * Money that is agreed to the cent.
 * @param {number} x
 * @param {string} currency
 */
export const exactMoney = (x, currency) => withUnit(amount(x), currency);

/**
 * @param {string} digits
 * @param {string} currency
 */
function withUnit(digits, currency) {
  const gap = /\p{L}$/u.test(currency) ? " " : "";
  const unit = isolated(currency) + gap;
  return digits.startsWith("-") ? `-${unit}${digits.slice(1)}` : unit + digits;
}

/**
 * For the heading of a table of money.
 * @param {string} currency
 */
export const inCurrency = (currency) => currency && `in ${isolated(currency)}`;

/**
 * A change in money.
 * @param {number | undefined} x
 * @param {number} scale As in sum.
 */
export function signed(x, scale) {
  const digits = sum(x, scale);
  return /^[\d,.]*[1-9]/.test(digits) ? `+${digits}` : digits;
}

/** @param {number} x A change: 0.01 is +1.00%. */
export const signedShare = (x) => format(x, { style: "percent", minimumFractionDigits: 2, signDisplay: "exceptZero" });

/** @param {number} x A chance, which is never rounded to 0% or 100%. */
export function chance(x) {
  if (x > 0 && x < 0.01) return "Under 1%";
  if (x > 0.99 && x < 1) return "Over 99%";
  return format(x, { style: "percent" });
}

/** @param {number} x 0.1 is 10%. */
export const share = (x) => format(x, { style: "percent", minimumFractionDigits: 1, maximumFractionDigits: 1 });

/**
 * @param {number} n
 * @param {string} one
 */
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;

/** @param {string | undefined} duration As protobuf JSON writes it. */
export const seconds = (duration) => Number.parseFloat(duration ?? "0");

/** @param {number} length In seconds. */
export function clock(length) {
  if (length < 59.5) return `${number(length, length < 1 ? 3 : length < 10 ? 1 : 0)} s`;
  const whole = Math.round(length);
  const [large, small, units] =
    whole < 3600 ? [whole / 60, whole % 60, ["min", "s"]] : [whole / 3600, Math.floor(whole / 60) % 60, ["h", "min"]];
  return `${number(Math.floor(large))} ${units[0]}${small ? ` ${small} ${units[1]}` : ""}`;
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** @param {string} isoDate */
export const month = (isoDate) => `${MONTHS[Number(isoDate.slice(5, 7)) - 1]} ${isoDate.slice(0, 4)}`;

/** @param {string} isoDate */
export const day = (isoDate) => `${Number(isoDate.slice(8, 10))} ${month(isoDate)}`;

/**
 * In the reader's time zone.
 * @param {string} timestamp
 */
export function moment(timestamp) {
  const at = new Date(timestamp);
  return `${at.getDate()} ${MONTHS[at.getMonth()]} ${at.getFullYear()}, ${at.toTimeString().slice(0, 5)}`;
}

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {{name: string}} project */
export const titleOf = (project) => project.name || "Untitled project";

/** @type {Record<string, string>} */
export const ALGORITHMS = {
  ALGORITHM_AUTO: "Automatic",
  ALGORITHM_TABU: "The paper's tabu search",
  ALGORITHM_MSII: "The paper's multi-start search",
  ALGORITHM_RANDOM: "The paper's random generation",
};
