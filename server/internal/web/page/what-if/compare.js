import { call } from "../lib/api.js";
import { clientChooses } from "../lib/catalogue.js";
import { button, card, fill, h, pill, scroller, setText, table } from "../lib/dom.js";
import { stoppableForm } from "../lib/form.js";
import { outcomeLabel } from "../lib/outcome.js";
import { missedRules } from "../lib/rules.js";
import { Timeline } from "../lib/timeline.js";
import { inCurrency, money } from "../lib/words.js";
import { contractRequest, downloader } from "../plan/downloads.js";
import { pickedView } from "../plan/picked.js";
import { runHeader } from "../run/header.js";
import { recentRun } from "../run/load.js";
import { resultSoFar } from "../run/state.js";
import { BREAK_EVEN, breakEvenColumns, planColumns, searchTimeField, studyMemory, sumIn } from "./study.js";

const CERTAIN = "This comparison assumes certain durations; a proposal allows for late work.";

/** @param {string} kind */
const isSearched = (kind) => kind.startsWith("COMPARISON_KIND_BEST_");

/** @param {ComparisonRow} row */
const planOf = ({ result }) => result.plan ?? result.closestPlan;

/**
 * The usual ways to pay, the user's draft and the best plans, side by side.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export async function compareView(signal, id) {
  const { run, instance } = await recentRun(id, signal);
  const timeline = new Timeline(instance.calendar);
  const picked = pickedView(run, instance, signal);
  const time = searchTimeField("10 s");
  /** @type {ReturnType<typeof studyMemory<Comparison>>} */
  const memory = studyMemory(run, "compare", [time]);
  const conclusion = h("p", { class: "conclusion", role: "status" });
  const rows = scroller("Ways to pay");
  const key = h("p", { class: "muted" });
  const files = downloader(signal);
  const actions = h("div", { class: "actions" });
  const answer = h(
    "div",
    { class: "stack", hidden: true },
    h("div", { class: "heading" }, conclusion, actions),
    files.problem,
    rows,
    key,
  );

  /** @param {Comparison} comparison */
  function winnerDownloads(comparison) {
    if (!comparison.contract) return [];
    const winner = { instance: comparison.contract, result: comparison.result };
    return [
      files.button("Download the winning contract", () => contractRequest(winner), "primary"),
      files.button("Download its report", () => ({ ...winner, comparison, format: "EXPORT_FORMAT_HTML" }), ""),
    ];
  }

  /** @param {Comparison} comparison */
  function draw(comparison) {
    /** @param {number} index */
    function pick(index, goThere = true) {
      const { name, terms, result } = comparison.rows[index];
      for (const [i, row] of [...element.tBodies[0].rows].entries()) row.classList.toggle("picked", i === index);
      picked.pick({ title: `${name}, at the contract price`, instance: { ...instance, terms }, result, comparison }, goThere);
    }

    const element = table("comparison stacked", columnsOf(comparison, timeline, pick), comparison.rows);
    fill(rows, element);
    setText(conclusion, comparison.conclusion);
    fill(actions, ...winnerDownloads(comparison));
    const price = money(comparison.contractPrice, instance.currency);
    setText(
      key,
      `${CERTAIN} The first figures hold the price at ${price}. ${BREAK_EVEN} The report and the workbook below include this table.`,
    );
    answer.hidden = false;
    const winner = comparison.rows.findIndex(({ kind }) => kind === comparison.winner);
    if (winner < 0) picked.pick();
    else pick(winner, false);
  }

  /** @type {import("../lib/form.js").Work} */
  async function work(signal, report) {
    // A proposal's plan is of another contract.
    const start = run.proposalOptions || !clientChooses(instance.terms) ? undefined : resultSoFar(run)?.plan;
    const body = { instance, start, options: { budget: { timeLimit: time.duration() } } };
    report("Comparing…");
    /** @type {{comparison: Comparison}} */
    const { comparison } = await call("/v1/compare", { body, signal });
    memory.keep(comparison);
    draw(comparison);
  }

  const form = stoppableForm("Compare", [time], work, signal).element;
  if (memory.answer) draw(memory.answer);
  else form.dispatchEvent(new Event("submit", { cancelable: true }));
  const remark = ["if every activity takes its planned time", inCurrency(instance.currency)].filter(Boolean).join(", ");
  const body = card("Which way to pay is best?", remark, h("div", { class: "stack" }, answer, form));
  return h("div", { class: "stack" }, runHeader(run, instance, "compare"), body, picked.element);
}

/**
 * @param {Comparison} comparison
 * @param {Timeline} timeline
 * @param {(index: number) => void} pick
 * @returns {import("../lib/dom.js").Column<ComparisonRow>[]}
 */
function columnsOf({ winner }, timeline, pick) {
  /**
   * @param {(plan: Plan) => import("../lib/dom.js").Child} write
   * @returns {(row: ComparisonRow) => import("../lib/dom.js").Child}
   */
  const of = (write) => (row) => {
    const plan = planOf(row);
    return plan ? write(plan) : "–";
  };
  return [
    {
      title: "Way to pay",
      kind: "text lead",
      cell: (row, i) =>
        h(
          "div",
          {},
          button(row.name, () => pick(i), "link"),
          " ",
          row.kind === winner && pill("good", "Wins"),
        ),
    },
    ...planColumns(planOf, timeline),
    { title: "Peak funding", kind: "number", cell: (row) => sumIn(planOf(row), (plan) => plan.peakFunding) },
    { title: `Longest gap (${timeline.units})`, kind: "number", cell: of((plan) => plan.longestGap.toLocaleString("en-US")) },
    { title: "Rules missed", cell: of((plan) => missedRules(plan.ruleMisses) ?? "None") },
    { title: "Proven", cell: proofOf },
    ...breakEvenColumns(planOf),
  ];
}

/** @param {ComparisonRow} row */
function proofOf({ kind, result }) {
  if (!result.plan) return outcomeLabel(result, isSearched(kind));
  if (!result.plan.responseProven) return pill("caution", "No");
  return isSearched(kind) && result.status === "STATUS_OPTIMAL" ? "Response, and best" : "Response";
}
