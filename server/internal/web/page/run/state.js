import { h } from "../lib/dom.js";
import { verdictOf } from "../plan/verdict.js";

/** @type {Record<string, [tone: string, label: string]>} */
const STATES = {
  RUN_STATE_QUEUED: ["neutral", "Queued"],
  RUN_STATE_RUNNING: ["busy", "Running"],
  RUN_STATE_FINISHED: ["neutral", "Finished"],
  RUN_STATE_CANCELLED: ["neutral", "Cancelled"],
  RUN_STATE_FAILED: ["bad", "Failed"],
};

/** @type {Record<string, string>} */
const PHASES = {
  PHASE_PROOF: "Ruling out other payment sets",
  PHASE_VERIFY: "Checking the contractor's response",
};

/** @param {string} state */
export const isLive = (state) => state === "RUN_STATE_QUEUED" || state === "RUN_STATE_RUNNING";

/** @param {string} state */
export function statePill(state) {
  const [tone, label] = STATES[state] ?? ["neutral", state];
  return h("span", { class: `pill ${tone}` }, label);
}

/**
 * What a run would give if it stopped now, claiming no proof.
 * @param {Run} run
 * @returns {Result | undefined}
 */
export function resultSoFar({ state, result, bestPlan, progress }) {
  if (!isLive(state)) return result;
  return bestPlan && { status: "STATUS_FEASIBLE", plan: bestPlan, clientBound: progress?.clientBound };
}

/**
 * @param {Instance} instance
 * @param {Run} run
 * @returns {import("../plan/verdict.js").Verdict}
 */
export function runVerdict(instance, run) {
  const result = resultSoFar(run);
  const verdict = result && verdictOf(instance, result);
  if (run.state === "RUN_STATE_FAILED") return { tone: "bad", headline: "The run failed", sentences: [run.error] };
  if (verdict && !isLive(run.state)) return verdict;
  const headline = run.state === "RUN_STATE_QUEUED" ? "Waiting for a worker" : (PHASES[run.progress?.phase ?? ""] ?? "Searching");
  const sentences = verdict
    ? ["This is the best plan so far; it is not proven best.", ...verdict.sentences]
    : ["There is no plan yet."];
  return { tone: "busy", headline, sentences };
}
