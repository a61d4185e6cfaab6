import { clientChooses } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { pickedView } from "../plan/picked.js";
import { runHeader, tab } from "../run/header.js";
import { recentRun } from "../run/load.js";
import { frontierView } from "./frontier.js";
import { sweepView } from "./sweep.js";
import { SWEEPS } from "./sweeps.js";

/**
 * What a study is given.
 * @typedef {object} Study
 * @property {Run} run
 * @property {Instance} instance
 * @property {ReturnType<typeof pickedView>["pick"]} pick
 * @property {AbortSignal} signal
 */

/**
 * A run's project under other terms, or its negotiation frontier.
 * @param {AbortSignal} signal
 * @param {string} id
 * @param {string} name A key of SWEEPS, or "frontier".
 */
export async function whatIfView(signal, id, name) {
  const { run, instance } = await recentRun(id, signal);
  const picked = pickedView(run, instance, signal);
  const study = { run, instance, pick: picked.pick, signal };
  // Given payments have one response, which only the deadline can change.
  const offered = clientChooses(instance.terms) ? [...Object.keys(SWEEPS), "frontier"] : ["deadline"];
  const current = offered.includes(name) ? name : offered[0];
  const studies = h(
    "nav",
    { class: "segments", "aria-label": "What to vary", hidden: offered.length === 1 },
    ...offered.map((key) => tab(SWEEPS[key]?.label ?? "Negotiation frontier", `#/runs/${id}/what-if/${key}`, key === current)),
  );
  const body = current === "frontier" ? frontierView(study) : sweepView(SWEEPS[current], study);
  return h("div", { class: "stack" }, runHeader(run, instance, "what-if"), studies, body, picked.element);
}
