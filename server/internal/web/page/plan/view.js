import { call, isPassing } from "../lib/api.js";
import { alertBox, card, factList, fill, h, scroller, setText } from "../lib/dom.js";
import { Timeline } from "../lib/timeline.js";
import { latestOnly, sleep } from "../lib/wait.js";
import { money, number, percent } from "../lib/words.js";
import { cashFlowView, peakOf } from "./cash-flow.js";
import { downloadBar } from "./downloads.js";
import { ganttView } from "./gantt.js";
import { contractPrice, paymentTable } from "./payments.js";

/**
 * A plan's headline figures, and apart from them its charts and tables. Both
 * are redrawn in place, so that a better plan disturbs no reader.
 * @param {Instance} project Gives the activities, calendar and currency of every plan shown.
 * @param {AbortSignal} signal
 */
export function planView(project, signal) {
  const { currency } = project;
  const timeline = new Timeline(project.calendar);
  const tiles = {
    client: tile("Client NPV", "client"),
    contractor: tile("Contractor NPV", "contractor"),
    funding: tile("Peak funding need"),
    duration: tile("Duration"),
  };
  const figures = h("dl", { class: "figures", hidden: true }, ...Object.values(tiles).map(({ element }) => element));
  const downloads = downloadBar(signal);
  const gantt = ganttView(project, timeline);
  const cashFlow = cashFlowView(timeline, currency, signal);
  const payments = scroller("Payment table");
  const terms = h("div");
  const problem = alertBox();
  const cards = h(
    "div",
    { class: "stack", hidden: true },
    card("Schedule", "", gantt.element),
    card("Cumulative cash flow", `not discounted${currency && `, in ${currency}`}`, cashFlow.element),
    card("Payments", currency && `in ${currency}`, payments),
    card("Terms", "", terms),
  );
  const nextPlan = latestOnly(signal);

  /**
   * Every part changes at once, after the evaluation, so that no two show different plans.
   * @param {Instance} instance
   * @param {Plan} plan
   * @param {Evaluation} evaluation
   */
  function draw(instance, plan, evaluation) {
    const finish = plan.payments.at(-1)?.time ?? 0;
    const peak = peakOf(evaluation);
    tiles.client.set(money(plan.clientNpv, currency), "Return less payments");
    tiles.contractor.set(money(plan.contractorNpv, currency), "Payments less costs");
    tiles.funding.set(
      money(evaluation.peakFunding, currency),
      peak ? `Contractor, at ${timeline.moment(peak.time)}` : "The contractor is never out of pocket",
    );
    const ending = timeline.dated ? `Ends ${timeline.moment(finish)}` : `Deadline: ${number(instance.terms.deadline)}`;
    tiles.duration.set(timeline.length(finish), ending);
    gantt.show(plan, finish);
    cashFlow.show(evaluation, finish);
    fill(payments, paymentTable(instance, plan, timeline));
    fill(terms, termList(instance, timeline));
  }

  /** @type {Plan | undefined} */
  let drawn;

  /**
   * @param {Instance} instance
   * @param {Result | undefined} result Without a plan, everything is hidden.
   * @returns {Promise<boolean>} False if a later call has taken over.
   */
  async function show(instance, result) {
    const current = nextPlan();
    const plan = result?.plan;
    while (plan && plan !== drawn && !current.aborted) {
      try {
        /** @type {{evaluation: Evaluation}} */
        const { evaluation } = await call("/v1/evaluate", { body: { instance, plan }, signal: current });
        draw(instance, plan, evaluation);
        drawn = plan;
        problem.show();
      } catch (error) {
        problem.show(error);
        if (!isPassing(error)) break;
        await sleep(1000, current);
      }
    }
    if (current.aborted) return false;
    figures.hidden = cards.hidden = !plan || plan !== drawn;
    downloads.offer(instance, result);
    return true;
  }

  const details = h("div", { class: "stack" }, problem.element, cards);
  return { figures, details, downloads: downloads.element, show };
}

/** @param {string} label */
function tile(label, party = "") {
  const [value, note] = [h("dd", { class: "value" }), h("dd", { class: "muted" })];
  return {
    element: h("div", { class: party }, h("dt", {}, label), value, note),
    /**
     * @param {string} valueText
     * @param {string} noteText
     */
    set(valueText, noteText) {
      setText(value, valueText);
      setText(note, noteText);
    },
  };
}

/**
 * @param {Instance} instance
 * @param {Timeline} timeline
 */
function termList(instance, timeline) {
  const { terms, currency } = instance;
  return factList([
    ["Contract price", money(contractPrice(instance), currency)],
    ["Client's return", money(terms.clientReturn, currency)],
    ["Payments", number(terms.payments)],
    ["Retention", percent(1 - terms.paymentRatio)],
    ["Discount rate", `${percent(terms.discountRate, 4)} per ${timeline.unit}`],
    ["Deadline", timeline.dated ? timeline.moment(terms.deadline) : timeline.length(terms.deadline)],
    ["Contractor's floor", terms.contractorFloor === undefined ? "None" : money(terms.contractorFloor, currency)],
    ["Cost due at start", percent(terms.costShareAtStart ?? 0.5)],
  ]);
}
