import { verdictBanner } from "../plan/verdict.js";
import { planView } from "../plan/view.js";
import { editStages } from "../stages/sketch.js";
import { resultSoFar, runVerdict } from "./state.js";

/**
 * The best plan of a run at a fixed price, under its verdict.
 * @param {Run} first The run as it was loaded.
 * @param {Instance} instance
 * @param {import("./view.js").Search} search
 * @param {AbortSignal} signal
 * @returns {import("./view.js").Body}
 */
export function planBody(first, instance, search, signal) {
  const verdict = verdictBanner();
  const plan = planView(instance, signal, (drawn) => editStages(first, { title: "The run's plan" }, drawn));
  return {
    beside: plan.downloads,
    children: [verdict.element, search.element, plan.closest, plan.figures, plan.details],
    /** The verdict waits for its plan: "proven" must never stand over an earlier one. */
    async draw(run, corrected) {
      const shown = await plan.show({ instance, result: resultSoFar(run) });
      if (shown) verdict.show(runVerdict(run, shown.verdict, corrected));
    },
  };
}
