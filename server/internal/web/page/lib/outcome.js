// A result's status as a label, for lists. The verdict in full is the server's.

import { pill } from "./dom.js";

/** @typedef {Record<string, [tone: string, label: string] | undefined>} Outcomes */

/** @type {Outcomes} */
const OUTCOMES = {
  STATUS_OPTIMAL: ["good", "Proven best"],
  STATUS_FEASIBLE: ["caution", "Not proven best"],
  STATUS_DEADLINE_INFEASIBLE: ["bad", "Dates impossible"],
  STATUS_FLOOR_INFEASIBLE: ["bad", "Floor impossible"],
  STATUS_RULES_INFEASIBLE: ["bad", "Rules impossible"],
};

/** @type {Outcomes} Where the payments are given, nothing was chosen, so nothing is best. */
const WITHOUT_CHOICE = {
  STATUS_OPTIMAL: ["neutral", "Keeps the rules"],
  STATUS_FEASIBLE: ["caution", "Response unproven"],
  STATUS_FLOOR_INFEASIBLE: ["bad", "Misses the floor"],
  STATUS_RULES_INFEASIBLE: ["bad", "Misses a rule"],
};

/**
 * @param {Result} result
 * @param {boolean} chosen Whether the client had a choice.
 * @returns {[tone: string, label: string]}
 */
function outcomeOf({ status }, chosen) {
  const special = chosen ? undefined : WITHOUT_CHOICE[status];
  return special ?? OUTCOMES[status] ?? ["neutral", "No plan found"];
}

/**
 * @param {Result} result
 * @param {boolean} chosen
 */
export const outcomeLabel = (result, chosen) => outcomeOf(result, chosen)[1];

/**
 * @param {Result} result
 * @param {boolean} chosen
 */
export const outcomePill = (result, chosen) => pill(...outcomeOf(result, chosen));
