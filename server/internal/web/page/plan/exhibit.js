import { h, table } from "../lib/dom.js";
import { amount, day, money, share } from "../lib/words.js";

/** @typedef {import("../lib/dom.js").Column<ExhibitLine>} Column */

/**
 * The lines that are numbered, here and in the Gantt chart.
 * @param {ExhibitLine[]} exhibit
 */
export const numberedLines = (exhibit) => exhibit.filter(({ kind }) => /_(INTERIM|FINAL)$/.test(kind));

/**
 * The payment schedule as it would stand in the contract.
 * @param {Evaluation} evaluation
 * @param {import("../lib/timeline.js").Timeline} timeline
 */
export function exhibitTable({ exhibit, contractPrice }, timeline) {
  const numbers = new Map(numberedLines(exhibit).map((line, i) => [line, String(i + 1)]));
  /**
   * @param {string} title
   * @param {"workValue" | "retention" | "advanceRecovered"} key
   * @returns {Column | false}
   */
  const part = (title, key) =>
    exhibit.some((line) => line[key]) && { title, kind: "number", cell: (line) => amount(line[key] || undefined) };
  /** @type {(Column | false)[]} */
  const wanted = [
    { title: "No.", kind: "index", cell: (line) => numbers.get(line) },
    {
      title: "Payment, and what must be complete",
      kind: "text lead",
      cell: ({ name, condition, typedCondition }) =>
        h(
          "div",
          {},
          h("strong", {}, name),
          typedCondition && h("small", {}, typedCondition),
          h("small", { class: "muted" }, condition),
        ),
    },
    { title: "Expected", cell: ({ time, date }) => timeline.moment(time, date) },
    exhibit.some(({ date, arrivalDate }) => arrivalDate !== date) && {
      title: "Money arrives",
      cell: ({ arrivalDate }) => arrivalDate && day(arrivalDate),
    },
    part("Gross amount", "workValue"),
    part("Retention held", "retention"),
    part("Advance recovered", "advanceRecovered"),
    { title: "Amount", kind: "number sum", cell: (line) => amount(line.amount) },
    { title: "Share", kind: "number", cell: (line) => share(line.share) },
  ];
  const columns = wanted.flatMap((column) => column || []);
  const element = table("exhibit stacked", columns, exhibit);
  const total = [
    h("td", { class: "index" }),
    h("td", { colspan: columns.length - 3 }, "Contract price"),
    h("td", { class: "number sum" }, amount(contractPrice)),
    h("td"),
  ];
  element.tBodies[0].append(h("tr", { class: "total" }, ...total));
  return element;
}

/**
 * What the exhibit leaves out, since it adds up to the price.
 * @param {Plan} plan
 * @param {string} currency
 */
export function settlementNote({ damages, bonus }, currency) {
  if (damages) return `At the expected finish, damages of ${money(damages, currency)} come off the last payment.`;
  return bonus ? `At the expected finish, a bonus of ${money(bonus, currency)} is added to the last payment.` : "";
}
