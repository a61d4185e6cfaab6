import { colour, panel, steps, timeAxis } from "../lib/charts.js";
import { fill, h, scroller, table } from "../lib/dom.js";
import { amount, money } from "../lib/words.js";

/**
 * When the contractor is deepest out of pocket, if it ever is.
 * @param {Evaluation} evaluation
 */
export function peakOf({ cashFlow, peakFunding }) {
  if (peakFunding <= 0) return undefined;
  return cashFlow.reduce((lowest, flow) => (flow.contractorBalance < lowest.contractorBalance ? flow : lowest));
}

/**
 * Both parties' balances over time. Each has a scale of its own: beside the
 * client's, the contractor's would be a flat line.
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @param {string} currency
 * @param {AbortSignal} signal
 */
export function cashFlowView(timeline, currency, signal) {
  /** @type {CashFlow[]} */
  let flows = [];
  let span = 1;
  const axis = timeAxis(timeline);

  /**
   * @param {string} party
   * @param {string} title
   * @param {string} caption
   */
  function balancePanel(party, title, caption) {
    const balance = { ...steps("Balance", party), fill: "origin", backgroundColor: colour(party, 0.12) };
    const peak = { ...steps("Peak funding need", "payment"), pointRadius: 4, order: -1 };
    return panel(
      {
        party,
        title,
        caption,
        series: [balance, peak],
        x: axis.options,
        heading: ({ x }) => timeline.moment(Math.min(x, span), flows.findLast(({ time }) => time <= x)?.date),
        describe: ({ y }, series) => `${series.label}: ${money(series === peak ? -Number(y) : Number(y), currency)}`,
      },
      signal,
    );
  }

  /** @param {"contractorBalance" | "clientBalance"} balance */
  function line(balance) {
    const points = flows.map((flow) => ({ x: flow.time, y: flow[balance] }));
    // The line runs on a little, so that the closing balance shows.
    return [...(points[0]?.x ? [{ x: 0, y: 0 }] : []), ...points, { x: span * 1.02, y: points.at(-1)?.y ?? 0 }];
  }

  const contractor = balancePanel("contractor", "Contractor", "payments less costs; the dot is its peak funding need");
  const client = balancePanel("client", "Client", "return less payments");
  const rows = scroller("Cash flow table");
  const asTable = h("details", { ontoggle: drawTable }, h("summary", {}, "Show as a table"), rows);

  function drawTable() {
    if (!asTable.open) return;
    /** @type {import("../lib/dom.js").Column<CashFlow>[]} */
    const columns = [
      { title: "When", cell: (flow) => timeline.moment(flow.time, flow.date) },
      { title: "Cost", kind: "number", cell: (flow) => amount(flow.cost) },
      { title: "Payment", kind: "number", cell: (flow) => amount(flow.payment) },
      { title: "Contractor's balance", kind: "number", cell: (flow) => amount(flow.contractorBalance) },
      { title: "Client's balance", kind: "number", cell: (flow) => amount(flow.clientBalance) },
    ];
    fill(rows, table("", columns, flows));
  }

  return {
    element: h("div", { class: "stack" }, h("div", { class: "pair" }, client.element, contractor.element), asTable),
    /** @param {Evaluation} evaluation */
    show(evaluation) {
      flows = evaluation.cashFlow;
      span = Math.max(flows.at(-1)?.time ?? 0, 1);
      axis.cover(evaluation.months, span);
      const peak = peakOf(evaluation);
      contractor.draw(line("contractorBalance"), peak ? [{ x: peak.time, y: peak.contractorBalance }] : []);
      client.draw(line("clientBalance"));
      drawTable();
    },
  };
}
