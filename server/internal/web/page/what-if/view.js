import { h } from "../lib/dom.js";
import { verdictBanner } from "../plan/verdict.js";
import { planView } from "../plan/view.js";
import { loadRun, runHeader, tab } from "../run/header.js";
import { frontierView } from "./frontier.js";
import { sweepView } from "./sweep.js";
import { SWEEPS } from "./sweeps.js";

/**
 * What a study is given.
 * @typedef {object} Study
 * @property {Run} run
 * @property {Instance} instance
 * @property {(choice?: {title: string, instance: Instance, result: Result, verdict: import("../plan/verdict.js").Verdict}) => void} pick
 *   Shows one point's plan; with nothing, hides it.
 * @property {AbortSignal} signal
 */

/**
 * A run's project under other terms, or its negotiation frontier.
 * @param {AbortSignal} signal
 * @param {string} id
 * @param {string} name A key of SWEEPS, or "frontier".
 */
export async function whatIfView(signal, id, name) {
  const { run, instance } = await loadRun(id, signal);
  const plan = planView(instance, signal);
  const verdict = verdictBanner();
  const title = h("h2", { class: "large", tabindex: -1 });
  const picked = h(
    "div",
    { class: "stack", hidden: true },
    h("div", { class: "heading" }, title, plan.downloads),
    verdict.element,
    plan.figures,
    plan.details,
  );

  /** @type {Study["pick"]} */
  async function pick(choice) {
    if (!(await plan.show(choice?.instance ?? instance, choice?.result))) return;
    picked.hidden = !choice;
    verdict.show(choice?.verdict);
    title.textContent = choice?.title ?? "";
    if (!choice) return;
    title.focus({ preventScroll: true });
    plan.figures.scrollIntoView({ block: "nearest" });
    verdict.element.scrollIntoView({ block: "nearest" });
  }

  const study = { run, instance, pick, signal };
  const current = Object.hasOwn(SWEEPS, name) ? name : "frontier";
  const labels = [...Object.entries(SWEEPS).map(([key, { label }]) => [key, label]), ["frontier", "Negotiation frontier"]];
  const studies = h(
    "nav",
    { class: "segments", "aria-label": "What to vary" },
    ...labels.map(([key, label]) => tab(label, `#/runs/${id}/what-if/${key}`, key === current)),
  );
  const body = current === "frontier" ? frontierView(study) : sweepView(SWEEPS[current], study);
  return h("div", { class: "stack" }, runHeader(run, instance, "what-if"), studies, body, picked);
}
