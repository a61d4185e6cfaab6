import { count, day, month, number } from "./words.js";

/** @typedef {{at: number, label: string}} Tick */

const FEWEST_MONTHS = 3;

/**
 * The least of 1, 2, 5, 10, 20... that is at least the given size.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
}

/** @param {string} isoDate */
const monthNumber = (isoDate) => 12 * Number(isoDate.slice(0, 4)) + Number(isoDate.slice(5, 7)) - 1;

/** Names the times of a project. Every date is the server's: the page counts no working days. */
export class Timeline {
  /** @param {Calendar | undefined} calendar */
  constructor(calendar) {
    const worked = calendar?.period === "PERIOD_UNIT_HOUR" ? "hour" : "day";
    this.unit = calendar ? worked : "period";
    this.units = calendar ? `working ${worked}s` : "periods";
    this.dated = Boolean(calendar?.startDate);
  }

  /**
   * @param {number} time
   * @param {string | undefined} date Its day, if it has one.
   */
  moment(time, date) {
    return date ? day(date) : `${this.unit} ${number(time)}`;
  }

  /** @param {number} periods */
  length(periods) {
    return count(periods, this.units.slice(0, -1));
  }

  /**
   * Marks up to about n times: the starts of months if there are enough, and otherwise round numbers of periods.
   * @param {DateMark[]} months
   * @param {number} span
   * @param {number} n
   * @returns {Tick[]}
   */
  ticks(months, span, n) {
    const within = months.filter(({ time }) => time <= span);
    if (within.length >= FEWEST_MONTHS) {
      const every = [1, 2, 3, 6].find((step) => step * n >= within.length) ?? 12 * Math.ceil(within.length / n / 12);
      const kept = within.filter(({ date }) => monthNumber(date) % every === 0);
      return kept.map(({ time, date }) => ({ at: time, label: month(date) }));
    }
    const step = Math.max(1, roundStep(span / n));
    const times = Array.from({ length: Math.floor(span / step) + 1 }, (_, i) => i * step);
    return times.map((at) => ({ at, label: this.dated ? `${this.unit} ${number(at)}` : number(at) }));
  }
}
