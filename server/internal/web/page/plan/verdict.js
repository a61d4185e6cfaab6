// How much is known about a result, in plain words. Nothing is called proven
// unless the result says so.

import { h, setText } from "../lib/dom.js";
import { Timeline } from "../lib/timeline.js";
import { money } from "../lib/words.js";

/** @typedef {{tone: string, headline: string, sentences: (string | false | undefined)[]}} Verdict */

/** @type {Record<string, [tone: string, label: string, headline: string]>} */
const OUTCOMES = {
  STATUS_OPTIMAL: ["good", "Proven best", "Proven best for the client"],
  STATUS_FEASIBLE: ["caution", "Not proven best", "A valid plan, not proven best"],
  STATUS_NO_PLAN_FOUND: ["neutral", "No plan found", "No plan found"],
  STATUS_DEADLINE_INFEASIBLE: ["bad", "Deadline impossible", "No schedule can meet the deadline"],
  STATUS_FLOOR_INFEASIBLE: ["bad", "Floor impossible", "No plan can give the contractor its floor"],
};

/** @type {Record<string, string | undefined>} */
export const STOP_REASONS = {
  STOP_REASON_ITERATION_LIMIT: "The search used up its iterations.",
  STOP_REASON_TIME_LIMIT: "The search reached its time limit.",
  STOP_REASON_NO_IMPROVEMENT: "The search stopped finding better plans.",
  STOP_REASON_CANCELLED: "The search was cancelled.",
  STOP_REASON_FAILED: "The search failed.",
};

/** @param {Result} result */
const outcomeOf = (result) => OUTCOMES[result.status] ?? OUTCOMES.STATUS_NO_PLAN_FOUND;

/** @param {Result} result */
export const outcomeLabel = (result) => outcomeOf(result)[1];

/** @param {Result} result */
export const outcomePill = (result) => h("span", { class: `pill ${outcomeOf(result)[0]}` }, outcomeLabel(result));

/**
 * @param {Instance} instance
 * @param {Result} result
 * @returns {Verdict}
 */
export function verdictOf(instance, result) {
  const [tone, , headline] = outcomeOf(result);
  return { tone, headline, sentences: explain(instance, result) };
}

/**
 * @param {Instance} instance
 * @param {Result} result
 */
function explain({ calendar, currency, terms }, result) {
  const timeline = new Timeline(calendar);
  const { plan, clientBound, fastestDuration, highestContractorNpv } = result;
  const stop = STOP_REASONS[result.stopReason ?? ""];
  const highest =
    highestContractorNpv !== undefined &&
    terms.contractorFloor !== undefined &&
    `The highest contractor NPV found is ${money(highestContractorNpv, currency)}, against a floor of ${money(terms.contractorFloor, currency)}.`;
  switch (result.status) {
    case "STATUS_OPTIMAL":
      return [
        "No other choice of payment events gives the client more under these terms, and the schedule is the contractor's best response.",
      ];
    case "STATUS_DEADLINE_INFEASIBLE":
      return [
        fastestDuration !== undefined && `The fastest schedule takes ${timeline.length(fastestDuration)}.`,
        `The deadline allows ${timeline.length(terms.deadline)}.`,
      ];
    case "STATUS_FLOOR_INFEASIBLE":
      return ["This is proven for every choice of payment events.", highest];
  }
  if (!plan) return [stop, "A plan may still exist.", highest];
  const bound = clientBound !== undefined && `No plan can give the client more than ${money(clientBound, currency)}.`;
  return [stop, bound, aboutResponse(plan, result.trueResponse, currency)];
}

/**
 * @param {Plan} plan
 * @param {Plan | undefined} trueResponse
 * @param {string} currency
 */
export function aboutResponse(plan, trueResponse, currency) {
  if (plan.responseProven) return "The schedule is the contractor's proven best response to these payments.";
  if (trueResponse) {
    const opening = trueResponse.responseProven ? "In its proven best response" : "In the best response found";
    const [contractor, client] = [trueResponse.contractorNpv, trueResponse.clientNpv].map((npv) => money(npv, currency));
    return `${opening} to these payments the contractor gets ${contractor}, which leaves the client ${client}.`;
  }
  const worth = plan.contractorBound === undefined ? "" : ` worth at most ${money(plan.contractorBound, currency)} to it,`;
  return `The contractor may have a better schedule,${worth} which would change the client's NPV.`;
}

/** Screen readers hear the headline only, since the rest changes several times a second. */
export function verdictBanner() {
  const headline = h("h2", { "aria-live": "polite" });
  const detail = h("p");
  const element = h("section", { hidden: true }, headline, detail);
  return {
    element,
    /** @param {Verdict | undefined} verdict */
    show(verdict) {
      element.hidden = !verdict;
      element.className = `verdict ${verdict?.tone}`;
      setText(headline, verdict?.headline ?? "");
      setText(detail, verdict?.sentences.filter(Boolean).join(" ") ?? "");
    },
  };
}
