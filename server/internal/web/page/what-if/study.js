// What the sweeps, the frontier and the comparison have in common.

import { colour } from "../lib/charts.js";
import { button, h } from "../lib/dom.js";
import { labelOf } from "../lib/flags.js";
import { Field } from "../lib/form.js";
import { missedRules } from "../lib/rules.js";
import { keep, recall } from "../lib/storage.js";
import { sum } from "../lib/words.js";

export const BREAK_EVEN =
  "A contractor prices late payment into its bid. At the break-even price it is as well off as under monthly " +
  "valuations, so the client's NPV at that price is the fair comparison.";

/**
 * One of a plan's sums. All of them have cents or none, so that a table's columns line up.
 * @param {Plan | undefined} plan
 * @param {(plan: Plan) => number | undefined} pick
 */
export const sumIn = (plan, pick) =>
  sum(plan && pick(plan), plan && Math.max(Math.abs(plan.clientNpv), Math.abs(plan.contractorNpv)));

/** @param {string} suggestion */
export function searchTimeField(suggestion, label = labelOf("--time-limit")) {
  const field = new Field(label, ["budget.time_limit"]);
  field.suggest(suggestion);
  return field;
}

/**
 * The server keeps no studies, so the tab keeps the latest of each kind for a reload.
 * @template Answer
 * @param {Run} run
 * @param {string} kind
 * @param {Field[]} fields Restored at once.
 */
export function studyMemory(run, kind, fields) {
  const name = `study.${run.id}.${kind}`;
  /** @type {{texts: string[], answer?: Answer}} */
  const { texts, answer } = recall(name) ?? { texts: [] };
  for (const [i, text] of texts.entries()) fields[i].suggest(text);
  return {
    answer,
    /** @param {Answer} latest */
    keep: (latest) => keep(name, { texts: fields.map((field) => field.text), answer: latest }),
  };
}

/**
 * Points to click: filled where proven, hollow where not, and larger once picked.
 * @param {string} label
 * @param {string} party
 * @param {(index: number) => boolean} isProven
 * @param {(index: number) => boolean} isPicked
 * @returns {import("../lib/charts.js").Series}
 */
export function pickable(label, party, isProven, isPicked) {
  return {
    label,
    data: [],
    borderColor: colour(party),
    borderWidth: 2,
    pointBorderWidth: 2,
    pointBackgroundColor: ({ dataIndex }) => colour(isProven(dataIndex) ? party : "surface")(),
    pointRadius: ({ dataIndex }) => (isPicked(dataIndex) ? 8 : 4.5),
    pointHoverRadius: 8,
    pointHitRadius: 10,
  };
}

/**
 * @template Row
 * @param {(row: Row) => Plan | undefined} planOf
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @returns {import("../lib/dom.js").Column<Row>[]}
 */
export function planColumns(planOf, timeline) {
  /** @param {Plan | undefined} plan */
  const finish = (plan) => (plan ? timeline.moment(plan.finish, plan.finishDate) : "–");
  return [
    { title: "Client NPV", kind: "number", cell: (row) => sumIn(planOf(row), (plan) => plan.clientNpv) },
    { title: "Contractor NPV", kind: "number", cell: (row) => sumIn(planOf(row), (plan) => plan.contractorNpv) },
    { title: "Finish", kind: "number", cell: (row) => finish(planOf(row)) },
  ];
}

/**
 * @template Row
 * @param {(row: Row) => Plan | undefined} planOf
 * @returns {import("../lib/dom.js").Column<Row>[]}
 */
export function breakEvenColumns(planOf) {
  return [
    { title: "Break-even price", kind: "number fair", cell: (row) => sumIn(planOf(row), (plan) => plan.breakEven?.price) },
    {
      title: "Client NPV at that price",
      kind: "number fair sum",
      cell: (row) => breakEvenCell(planOf(row)),
    },
  ];
}

/** @param {Plan | undefined} plan */
function breakEvenCell(plan) {
  const there = plan?.breakEven;
  return h(
    "div",
    {},
    sumIn(plan, () => there?.clientNpv),
    missedRules(there?.ruleMisses ?? [], "Misses: "),
    there && !there.responseProven && h("small", { class: "warning" }, "Unproven"),
  );
}

/**
 * The last column of a study's table, which is how the keyboard picks a point.
 * @template Row
 * @param {(row: Row) => Plan | undefined} planOf
 * @param {(index: number) => void} pick
 * @returns {import("../lib/dom.js").Column<Row>}
 */
export function pickColumn(planOf, pick) {
  return { title: "Plan", kind: "number", cell: (row, i) => button(planOf(row) ? "Show plan" : "Why", () => pick(i), "small") };
}
