import { call } from "../lib/api.js";
import { Breakdown } from "../lib/breakdown.js";
import { button, fill, h } from "../lib/dom.js";
import { faultBoard } from "../lib/form.js";
import { Timeline } from "../lib/timeline.js";
import { latestOnly } from "../lib/wait.js";
import { StageList } from "./list.js";
import { describeChange, describePayment, missLine } from "./outcome.js";
import { withDraft } from "./sketch.js";
import { toMilestone } from "./stage.js";

/** @typedef {import("./row.js").StageRow} StageRow */

/** An edit waits no longer than this for a proof of the contractor's response. */
const RESPONSE_TIME = "3s";

/**
 * Stages to edit. The server gives the contractor's response to each edit, with every date and sum.
 * @param {Instance} project
 * @param {import("./sketch.js").Sketch} sketch
 * @param {object} listener
 * @param {(stages: import("./stage.js").EditedStage[]) => void} listener.onEdit
 * @param {(valued: {instance: Instance, result: Result} | undefined) => void} listener.onValued Gets nothing for faulty stages.
 * @param {AbortSignal} signal
 */
export function stageEditor(project, sketch, { onEdit, onValued }, signal) {
  const breakdown = new Breakdown(project);
  const context = { timeline: new Timeline(project.calendar), price: sketch.price, currency: project.currency };
  const finalOutcome = h("div", { class: "outcome" });
  const finalTitle = h(
    "p",
    {},
    h("strong", {}, "Final payment"),
    h("span", { class: "muted" }, " is what is left, on completion"),
  );
  const list = new StageList(breakdown, onChange, h("div", { class: "stage final" }, finalTitle, finalOutcome));
  const faults = faultBoard(() => list.fields);
  const totals = h("div", { class: "totals" });
  const element = h("div", { class: "stack" }, totals, list.element, faults.element);
  const nextResponse = latestOnly(signal);
  /** @type {Plan | undefined} The response before the latest edit. */
  let previous;

  /** @param {number} at */
  function onChange(at) {
    onEdit(list.stages);
    respond(at);
  }

  /** @param {StageRow} row */
  function milestoneOf({ stage, amount }) {
    if (!amount.text.endsWith("%")) return toMilestone(stage, amount.number(), breakdown);
    const cents = Math.round(100 * sketch.price * Number(amount.share(0, 100)));
    return toMilestone(stage, cents / 100, breakdown);
  }

  /** @param {number} [at] The row that was edited. */
  async function respond(at) {
    const current = nextResponse();
    element.ariaBusy = "true";
    try {
      const rows = list.readyRows();
      const instance = { ...project, terms: withDraft(sketch.terms, rows.map(milestoneOf)) };
      /** @type {{result: Result}} */
      const { result } = await call("/v1/respond", { body: { instance, timeLimit: RESPONSE_TIME }, signal: current });
      faults.show();
      draw(rows, result.plan, at);
      onValued({ instance, result });
    } catch (error) {
      if (current.aborted) return;
      faults.show(error);
      draw([], undefined);
      onValued(undefined);
    }
    element.ariaBusy = null;
  }

  /**
   * @param {StageRow[]} sent
   * @param {Plan | undefined} plan
   * @param {number} [at]
   */
  function draw(sent, plan, at) {
    for (const row of list.rows) fill(row.outcome, !row.isReady && h("p", { class: "muted" }, "Counts once it names some work."));
    fill(finalOutcome);
    totals.classList.toggle("stale", !plan);
    if (!plan) return;

    const byDate = [];
    for (const [index, { stage }] of plan.payments.entries()) {
      const outcome = stage === undefined ? finalOutcome : sent[stage].outcome;
      fill(outcome, ...describePayment(plan, index, context));
      if (stage !== undefined) byDate.push(sent[stage]);
    }
    offerDateOrder(sent, byDate);
    const general = plan.ruleMisses.filter(({ payments }) => payments.length === 0);
    const unproven = !plan.responseProven && "The contractor may have a better schedule, which would change both NPVs.";
    const caveats = () => [...general.map(missLine), ...(unproven ? [h("p", { class: "warning" }, unproven)] : [])];
    fill(totals, describeChange("Since the start:", sketch.start, plan), ...caveats());

    const edited = at === undefined ? undefined : (list.rows[at]?.outcome ?? finalOutcome);
    const counts = at === undefined || list.rows[at]?.isReady !== false;
    if (previous && counts) edited?.append(describeChange("This change:", previous, plan), ...caveats());
    previous = plan;
  }

  /**
   * An amount that follows the work leaves out what the rows above it pay for, so their order matters.
   * @param {StageRow[]} sent
   * @param {StageRow[]} byDate
   */
  function offerDateOrder(sent, byDate) {
    const early = byDate.find((row, i) => row !== sent[i]);
    if (!early) return;
    const sort = () => {
      early.name.input.focus();
      list.reorder([...byDate, ...list.rows.filter((row) => !byDate.includes(row))], early);
    };
    const offer = button("Put the stages in date order", sort, "link");
    early.outcome.append(h("p", { class: "warning" }, "This falls due before a stage above it. ", offer));
  }

  list.reset(sketch.stages);
  respond();
  return { element, actions: list.actions };
}
