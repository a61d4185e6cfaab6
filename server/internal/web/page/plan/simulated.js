// A simulation's figures as tables.

import { factList, h, scroller, table } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";
import { chance, count, money, sum } from "../lib/words.js";

/** @typedef {import("../lib/timeline.js").Timeline} Timeline */
/** @typedef {"p10" | "p50" | "p80" | "p90"} Percentile */

/**
 * One figure over the draws.
 * @typedef {{name: string, planned?: string, mean?: string, at: (percentile: Percentile) => string}} Row
 */

/** @type {Percentile[]} */
const PERCENTILES = ["p10", "p50", "p80", "p90"];

/**
 * @param {Simulation} simulation
 * @param {Timeline} timeline
 * @param {string} currency
 */
export function describeSimulation(simulation, timeline, currency) {
  const { plan, replayed } = simulation;
  const scale = Math.max(Math.abs(plan.clientNpv), Math.abs(plan.contractorNpv));

  /**
   * @param {string} name
   * @param {Distribution} sums
   * @param {number} [planned]
   * @returns {Row}
   */
  const moneyRow = (name, sums, planned) => ({
    name,
    planned: planned === undefined ? undefined : sum(planned, scale),
    mean: sum(sums.mean, scale),
    at: (percentile) => sum(sums[percentile], scale),
  });

  /**
   * @param {string} name
   * @param {Distribution} times
   * @param {{time: number, date: string}} planned
   * @returns {Row}
   */
  const timeRow = (name, times, planned) => ({
    name,
    planned: timeline.moment(planned.time, planned.date),
    at: (percentile) => timeline.moment(times[percentile], times.dates?.[percentile]),
  });

  const figures = [
    moneyRow("Client NPV", simulation.clientNpv, plan.clientNpv),
    moneyRow("Contractor NPV", simulation.contractorNpv, plan.contractorNpv),
    timeRow("Finish", simulation.finish, { time: plan.finish, date: plan.finishDate }),
    moneyRow("Contractor's peak funding", simulation.peakFunding, plan.peakFunding),
    moneyRow("Client's exposure", simulation.exposure),
  ];
  const payments = simulation.payments.map(({ name, time }, i) => timeRow(name, time, plan.payments[i]));
  const months = simulation.paidByMonth.map(({ time, date, paid }) => moneyRow(timeline.moment(time, date), paid));
  const key = replayed ? "" : `From ${count(simulation.draws, "draw")}. In 80% of them a figure is at most its P80.`;
  return [
    rangeTable("Figure", figures, replayed),
    factList(risksOf(simulation, currency)),
    h("p", { class: "muted" }, inPageWords([key, ...simulation.assumptions].join(" "))),
    h("details", {}, h("summary", {}, "When each payment falls due"), rangeTable("Payment", payments, replayed)),
    h("details", {}, h("summary", {}, "What the client has paid by each month"), rangeTable("By", months, replayed)),
  ];
}

/**
 * @param {string} subject The first column's title.
 * @param {Row[]} rows
 * @param {boolean} replayed Whether there is one outcome, and so no range.
 */
function rangeTable(subject, rows, replayed) {
  /** @type {import("../lib/dom.js").Column<Row>[]} */
  const columns = [{ title: subject, kind: "text lead", cell: ({ name }) => name }];
  if (rows.some(({ planned }) => planned)) columns.push({ title: "As planned", kind: "number", cell: (row) => row.planned });
  if (replayed) {
    columns.push({ title: "On these durations", kind: "number sum", cell: (row) => row.at("p50") });
  } else {
    if (rows.some(({ mean }) => mean)) columns.push({ title: "Mean", kind: "number sum", cell: (row) => row.mean });
    for (const percentile of PERCENTILES) {
      columns.push({ title: percentile.toUpperCase(), kind: "number", cell: (row) => row.at(percentile) });
    }
  }
  return scroller(`${subject} table`, table(`ranges ranges-${subject.toLowerCase()} stacked`, columns, rows));
}

/**
 * @param {Simulation} simulation
 * @param {string} currency
 */
function risksOf(simulation, currency) {
  /** @type {[string, number | undefined][]} */
  const chances = [
    ["Ends after the target finish", simulation.chanceAfterTarget],
    ["Ends after the deadline", simulation.chanceAfterDeadline],
    ["Misses an activity's latest date", simulation.chanceAfterLatestDate],
    ["Contractor below its floor", simulation.chanceBelowFloor],
    ["Funding above the limit", simulation.chanceAboveFundingLimit],
  ];
  /** @type {[string, string][]} */
  const facts = [];
  for (const [label, value] of chances) {
    if (value === undefined) continue;
    const happened = value > 0 ? "Yes" : "No";
    facts.push([label, simulation.replayed ? happened : `${chance(value)} of draws`]);
  }
  if (simulation.meanDamages) {
    facts.push([simulation.replayed ? "Damages" : "Mean damages", money(simulation.meanDamages, currency)]);
  }
  return facts;
}
