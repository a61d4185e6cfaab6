import { call, runPath } from "../lib/api.js";
import { isolated } from "../lib/bidi.js";
import { basisOf } from "../lib/catalogue.js";
import { alertBox, button, h } from "../lib/dom.js";
import { ALGORITHMS, count, moment, titleOf } from "../lib/words.js";
import { rememberRun } from "./load.js";

/**
 * @param {string} label
 * @param {string} href
 * @param {boolean} current
 */
export const tab = (label, href, current) => h("a", { href, "aria-current": current && "page" }, label);

/**
 * The title and tabs that a run's views share.
 * @param {Run} run
 * @param {Instance} instance
 * @param {"plan" | "stages" | "compare" | "what-if"} current
 * @param {import("../lib/dom.js").Child} [beside] Goes at the end of the row of tabs.
 */
export function runHeader(run, instance, current, beside) {
  const problem = alertBox();

  async function remove() {
    if (!confirm(`Delete this run of "${isolated(titleOf(instance))}" and its plan? This cannot be undone.`)) return;
    await call(runPath(run.id), { method: "DELETE" });
    rememberRun();
    location.hash = "#/";
  }

  const facts = [
    run.subtitle || basisOf(instance.terms).label,
    count(instance.activities.length, "activity", "activities"),
    run.options?.algorithm !== "ALGORITHM_AUTO" && ALGORITHMS[run.options?.algorithm ?? ""],
    moment(run.createTime),
    `run ${run.id.slice(0, 8)}`,
  ];
  const title = h(
    "div",
    {},
    h("h1", {}, titleOf(instance)),
    h("p", { class: "muted" }, facts.filter(Boolean).join(" · ")),
    ...instance.notes.map(({ code, text }) => !code && h("p", { class: "muted" }, text)),
  );
  const actions = h(
    "div",
    { class: "actions" },
    h("a", { class: "button", href: `#/new/${run.id}` }, "Change terms"),
    button("Delete", () => remove().catch(problem.show), "danger"),
  );
  const tabs = h(
    "nav",
    { class: "tabs", "aria-label": "Run" },
    tab(run.proposalOptions ? "Proposal" : "Plan", `#/runs/${run.id}`, current === "plan"),
    tab("Stages", `#/runs/${run.id}/stages`, current === "stages"),
    tab("Compare", `#/runs/${run.id}/compare`, current === "compare"),
    tab("What if", `#/runs/${run.id}/what-if/deadline`, current === "what-if"),
  );
  return h(
    "header",
    { class: "run-header" },
    h("div", { class: "heading" }, title, actions),
    problem.element,
    h("div", { class: "heading tab-row" }, tabs, beside),
  );
}
