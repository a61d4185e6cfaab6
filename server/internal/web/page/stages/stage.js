// A stage as the user edits it, and its forms in the API.

import { number } from "../lib/words.js";

/** @typedef {import("../lib/breakdown.js").Breakdown} Breakdown */
/** @typedef {import("../lib/breakdown.js").Deliverable} Deliverable */

/**
 * @typedef {object} EditedStage
 * @property {string} name
 * @property {Deliverable[]} named
 * @property {string} amount As typed. Empty lets it follow the work.
 * @property {string} condition
 */

/** @returns {EditedStage} */
export const blankStage = () => ({ name: "", named: [], amount: "", condition: "" });

/**
 * @param {Deliverable["kind"]} kind
 * @param {string[]} ids
 * @returns {Deliverable[]}
 */
const deliverables = (kind, ids) => ids.map((id) => ({ kind, id }));

/**
 * @param {Deliverable["kind"]} kind
 * @param {Deliverable[]} named
 */
const idsOf = (kind, named) => named.filter((one) => one.kind === kind).map(({ id }) => id);

/**
 * The server numbers the stages again, so a title must not keep its old number.
 * @param {string} title
 */
const unnumbered = (title) => title.replace(/^(Stage|Payment) \d+(: |$)/, "");

/**
 * @param {Milestone} milestone
 * @param {Breakdown} breakdown
 * @returns {EditedStage}
 */
export function fromMilestone({ name, packages, events, amount, followsWork, condition }, breakdown) {
  const named = [...deliverables("package", packages), ...events.map((event) => breakdown.ofEvent(event))];
  return { name, named, amount: followsWork ? "" : number(amount, 6), condition };
}

/**
 * The stages that come closest to a plan on any basis.
 * @param {import("../plan/view.js").Drawn} drawn
 * @param {Breakdown} breakdown
 * @returns {EditedStage[]}
 */
export function stagesOf({ instance, plan, evaluation }, breakdown) {
  const { milestones, valuationTimes } = instance.terms;
  if (milestones.length > 0) return milestones.map((milestone) => fromMilestone(milestone, breakdown));
  if (plan.stages.length > 0) {
    return plan.stages.map(({ name, packages, activities }) => {
      const named = [...deliverables("package", packages), ...deliverables("activity", activities)];
      return { ...blankStage(), name: unnumbered(name), named };
    });
  }
  const interim = evaluation.exhibit.filter(({ kind }) => kind === "EXHIBIT_LINE_KIND_INTERIM");
  if (valuationTimes.length > 0) return stagesNear(interim, plan, breakdown);
  return interim.map(({ name, events, amount }) => {
    const named = events.map((event) => breakdown.ofEvent(event));
    return { ...blankStage(), name: unnumbered(name), named, amount: number(amount, 2) };
  });
}

/**
 * A valuation names no work. The last activity to finish before it stands in, with the same amount.
 * @param {ExhibitLine[]} valuations
 * @param {Plan} plan
 * @param {Breakdown} breakdown
 */
function stagesNear(valuations, plan, breakdown) {
  const latestFirst = plan.activities.toSorted((a, b) => b.finish - a.finish);
  /** @type {Map<string, number>} By the id of that activity. */
  const amounts = new Map();
  for (const { time, amount } of valuations) {
    const last = latestFirst.find(({ finish }) => finish <= time);
    if (last && amount > 0) amounts.set(last.id, (amounts.get(last.id) ?? 0) + amount);
  }
  return [...amounts].map(([id, sum]) => {
    const named = deliverables("activity", [id]);
    return { ...blankStage(), name: breakdown.nameOf(named[0]), named, amount: number(sum, 2) };
  });
}

/**
 * @param {EditedStage} stage
 * @param {number | undefined} amount Its amount as a sum, unless it follows the work.
 * @param {Breakdown} breakdown
 * @returns {Milestone}
 */
export function toMilestone({ name, named, condition }, amount, breakdown) {
  const finishes = idsOf("activity", named).map((id) => breakdown.endEventOf(id));
  const events = [...new Set([...finishes, ...idsOf("event", named)])];
  return { name, packages: idsOf("package", named), events, amount: amount ?? 0, followsWork: amount === undefined, condition };
}

/**
 * @param {EditedStage} stage
 * @param {string} amount Its amount in words that the server reads.
 */
export function toDraftPayment({ name, named, condition }, amount) {
  const activities = [...idsOf("activity", named), ...idsOf("event", named).map((id) => `event:${id}`)];
  return { name, packages: idsOf("package", named), activities, amount: amount || "work", condition };
}
