// What the server's response says about each stage.

import { h } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";
import { amount, capital, money, share, signed, sum } from "../lib/words.js";

/** @typedef {Pick<Plan, "clientNpv" | "contractorNpv">} Npvs */

const HALF_A_CENT = 0.005;

/**
 * @param {string} label
 * @param {string} value
 */
const fact = (label, value, kind = "") =>
  h("span", { class: kind }, h("span", { class: "muted" }, `${label} `), h("strong", {}, value));

/** @param {RuleMiss} miss */
export const missLine = ({ description }) => h("p", { class: "error" }, capital(inPageWords(description)));

/**
 * A payment's dates, its amount, the running total and the rules that it misses.
 * @param {Plan} plan
 * @param {number} index In the plan's payments.
 * @param {{timeline: import("../lib/timeline.js").Timeline, price: number, currency: string}} project
 */
export function describePayment(plan, index, { timeline, price, currency }) {
  const payment = plan.payments[index];
  const facts = h(
    "p",
    { class: "facts" },
    fact("Falls due", timeline.moment(payment.time, payment.date), "due-on"),
    payment.arrivalTime > payment.time && fact("Arrives", timeline.moment(payment.arrivalTime, payment.arrivalDate)),
    fact("Pays", `${amount(payment.amount)} (${share(payment.amount / price)})`, "pays"),
    fact("Paid so far", `${amount(payment.paidSoFar)} (${share(payment.paidSoFar / price)})`, "so-far"),
  );
  const misses = plan.ruleMisses.filter(({ payments }) => payments.includes(index));
  const ahead = payment.paidAhead >= HALF_A_CENT && `This pays ${money(payment.paidAhead, currency)} ahead of the work done.`;
  return [facts, ...misses.map(missLine), ahead && h("p", { class: "warning" }, ahead)];
}

/**
 * Both NPVs before and after.
 * @param {string} label
 * @param {Npvs} before
 * @param {Npvs} after
 */
export function describeChange(label, before, after) {
  const scale = Math.max(Math.abs(after.clientNpv), Math.abs(after.contractorNpv));
  /**
   * @param {string} title
   * @param {"client" | "contractor"} party
   */
  function change(title, party) {
    const [from, to] = [before[`${party}Npv`], after[`${party}Npv`]];
    return fact(title, `${sum(from, scale)} → ${sum(to, scale)} (${signed(to - from, scale)})`, party);
  }
  const lead = h("span", { class: "muted" }, label);
  return h(
    "p",
    { class: "facts change", role: "status" },
    lead,
    change("Client NPV", "client"),
    change("Contractor NPV", "contractor"),
  );
}
