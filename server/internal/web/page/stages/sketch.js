// The stages that a user is editing for one run. The server keeps no sketches, so the tab does.

import { Breakdown } from "../lib/breakdown.js";
import { DRAFT_BASIS } from "../lib/catalogue.js";
import { keep, recall } from "../lib/storage.js";
import { stagesOf } from "./stage.js";

/**
 * @typedef {object} Origin
 * @property {string} title Names the plan that the sketch started from.
 * @property {string} [rowKind] The proposal's row whose contract has the price, if not the run's instance.
 */

/**
 * @typedef {object} Sketch
 * @property {Origin} origin
 * @property {Terms} terms Those of the plan that it started from, on the basis of a draft.
 * @property {number} price
 * @property {Pick<Plan, "clientNpv" | "contractorNpv">} start
 * @property {import("./stage.js").EditedStage[]} stages
 * @property {boolean} edited
 */

/** @type {Map<string, Sketch>} For one that does not fit the tab's storage. */
const unstored = new Map();

/**
 * @param {Run} run
 * @returns {Sketch | undefined}
 */
export const sketchOf = (run) => recall(`stages.${run.id}`) ?? unstored.get(run.id);

/**
 * @param {Run} run
 * @param {Sketch} sketch
 */
export function keepSketch(run, sketch) {
  if (!keep(`stages.${run.id}`, sketch)) unstored.set(run.id, sketch);
}

/**
 * @param {Terms} terms
 * @param {Milestone[]} milestones
 * @returns {Terms}
 */
export function withDraft(terms, milestones) {
  return { ...terms, basis: DRAFT_BASIS.id, milestones, valuationTimes: [] };
}

/**
 * @param {Origin} origin
 * @param {import("../plan/view.js").Drawn} drawn
 * @returns {Sketch}
 */
export function newSketch(origin, drawn) {
  const { instance, plan, evaluation } = drawn;
  const stages = stagesOf(drawn, new Breakdown(instance));
  // A proposal states these amounts, but they came from the work, and should go on following it.
  if (origin.rowKind === "PROPOSAL_KIND_STAGES") for (const stage of stages) stage.amount = "";
  const start = { clientNpv: plan.clientNpv, contractorNpv: plan.contractorNpv };
  return { origin, terms: withDraft(instance.terms, []), price: evaluation.contractPrice, start, stages, edited: false };
}

/**
 * Opens the stage editor on a plan.
 * @param {Run} run
 * @param {Origin} origin
 * @param {import("../plan/view.js").Drawn} drawn
 */
export function editStages(run, origin, drawn) {
  const question = "Start again from this plan? The stages that you have edited, under the Stages tab, will be lost.";
  if (sketchOf(run)?.edited && !confirm(question)) return;
  keepSketch(run, newSketch(origin, drawn));
  location.hash = `#/runs/${run.id}/stages`;
}
