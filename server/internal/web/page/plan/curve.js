import { colour, panel, timeAxis } from "../lib/charts.js";
import { h, setText } from "../lib/dom.js";
import { money } from "../lib/words.js";

/** @typedef {import("../lib/charts.js").Series} Series */

const BAND =
  "The lines are the plan. Where durations vary, the contractor chooses other start dates, so the band may lie apart from them.";

/**
 * @param {string} label
 * @param {string} colourName
 * @returns {Series}
 */
const line = (label, colourName) => ({ label, data: [], borderColor: colour(colourName), borderWidth: 2, pointRadius: 0 });

/**
 * The value of the work, its cost and the payments, as running totals on one chart.
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @param {string} currency
 * @param {AbortSignal} signal
 */
export function curveView(timeline, currency, signal) {
  const axis = timeAxis(timeline);
  const work = { ...line("Value of work done", "ink"), borderDash: [6, 4], borderWidth: 1.5 };
  const paid = line("Paid", "client");
  // Shaded only where cost is above the series before it, which is what has been paid.
  const gap = { fill: { target: "-1", below: "transparent" }, backgroundColor: colour("payment", 0.28) };
  const cost = { ...line("Cost", "contractor"), ...gap };
  const low = { ...line("Paid, P10", "client"), borderWidth: 0, order: 1 };
  const high = { ...low, label: "Paid, P90", fill: "-1", backgroundColor: colour("client", 0.16) };
  /** @type {Map<number, string>} */
  let dates = new Map();

  const chart = panel(
    {
      party: "curve",
      title: "Work, cost and payments",
      caption: "running totals",
      series: [work, paid, cost, low, high],
      x: axis.options,
      yMin: 0,
      heading: ({ x }) => timeline.moment(x, dates.get(x)),
      describe: ({ y }, series) => `${series.label}: ${money(Number(y), currency)}`,
    },
    signal,
  );
  const bandKey = h("li", { class: "key-band" }, "Paid if durations vary, P10 to P90");
  const legend = h(
    "ul",
    { class: "legend" },
    h("li", { class: "key-work" }, "Value of work done"),
    h("li", { class: "key-cost" }, "Contractor's cost"),
    h("li", { class: "key-paid" }, "Paid"),
    h("li", { class: "key-gap" }, "Funded by the contractor"),
    bandKey,
  );
  chart.element.querySelector("figcaption")?.replaceWith(legend);
  const note = h("p", { class: "muted" });

  return {
    element: h("div", {}, chart.element, note),
    /**
     * @param {Plan} plan
     * @param {Evaluation} evaluation
     * @param {Simulation} [simulation]
     */
    show(plan, { curve, months }, simulation) {
      // A year's wait for the late retention would squeeze the work into a corner.
      const end = Math.max(plan.payments.at(-1)?.arrivalTime ?? 0, 1);
      const band = simulation && !simulation.replayed ? bandUntilPaid(simulation, end) : [];
      const span = Math.max(end, band.at(-1)?.time ?? 0);
      const points = curve.filter(({ time }) => time <= span);
      dates = new Map([...points, ...band].map(({ time, date }) => [time, date]));
      const last = points.at(-1);
      if (last && last.time < span) points.push({ ...last, time: span });

      axis.cover([...months, ...monthsAfter(months, band)], span);
      bandKey.hidden = band.length === 0;
      chart.draw(
        points.map(({ time, workValue }) => ({ x: time, y: workValue })),
        points.map(({ time, paid }) => ({ x: time, y: paid })),
        points.map(({ time, cost }) => ({ x: time, y: cost })),
        band.map(({ time, paid }) => ({ x: time, y: paid.p10 })),
        band.map(({ time, paid }) => ({ x: time, y: paid.p90 })),
      );
      setText(note, [band.length > 0 && BAND, lateRetentionNote(plan, span)].filter(Boolean).join(" "));
    },
  };

  /**
   * @param {Plan} plan
   * @param {number} span
   */
  function lateRetentionNote({ lateRetention }, span) {
    if (!lateRetention || lateRetention.arrivalTime <= span) return "";
    const when = timeline.moment(lateRetention.arrivalTime, lateRetention.arrivalDate);
    return `Beyond the chart, retention of ${money(lateRetention.amount, currency)} arrives at ${when}.`;
  }
}

/**
 * Where the months begin that only the band reaches. Each begins as the one before it ends.
 * @param {DateMark[]} months
 * @param {DateMark[]} monthEnds
 */
function monthsAfter(months, monthEnds) {
  const last = months.at(-1);
  const starts = monthEnds.slice(1).map(({ date }, i) => ({ time: monthEnds[i].time, date }));
  return last ? starts.filter(({ time }) => time > last.time) : [];
}

/**
 * The months up to the first by which the last payment has arrived in nine draws of ten.
 * @param {Simulation} simulation
 * @param {number} plannedEnd When it arrives under the planned durations.
 */
function bandUntilPaid({ paidByMonth, finish, plan }, plannedEnd) {
  const end = plannedEnd + Math.max(0, finish.p90 - plan.finish);
  const after = paidByMonth.findIndex(({ time }) => time >= end);
  return after < 0 ? paidByMonth : paidByMonth.slice(0, after + 1);
}
