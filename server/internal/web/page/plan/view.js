import { isPassing } from "../lib/api.js";
import { clientChooses } from "../lib/catalogue.js";
import { alertBox, bullets, button, card, factList, fill, h, scroller, setText } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";
import { Timeline } from "../lib/timeline.js";
import { latestOnly, sleep } from "../lib/wait.js";
import { capital, exactMoney, inCurrency } from "../lib/words.js";
import { cashFlowView } from "./cash-flow.js";
import { curveView } from "./curve.js";
import { downloadBar } from "./downloads.js";
import { evaluate, tiedTo } from "./evaluate.js";
import { exhibitTable, settlementNote } from "./exhibit.js";
import { figuresView } from "./figures.js";
import { ganttView } from "./gantt.js";
import { paidAheadTable, presentValueTable } from "./payments.js";
import { simulationView } from "./simulation.js";

/** @typedef {import("./downloads.js").Subject} Subject */
/** @typedef {{instance: Instance, plan: Plan, evaluation: Evaluation}} Drawn */

/**
 * A plan's headline figures, and apart from them its charts and tables. Both
 * are redrawn in place, so that a better plan disturbs no reader.
 * @param {Instance} project Gives the activities, calendar, currency and notes of every plan shown.
 * @param {AbortSignal} signal
 * @param {(drawn: Drawn) => void} [onEdit] Opens the plan in the stage editor.
 */
export function planView(project, signal, onEdit) {
  const { currency } = project;
  /** @type {Subject} */
  let subject = { instance: project };
  /** @type {Drawn | undefined} */
  let drawn;
  /** @type {Plan | undefined} The plan as the caller gave it, by which a new one is told from the same again. */
  let given;
  const timeline = new Timeline(project.calendar);
  const figures = figuresView(timeline, project);
  const downloads = downloadBar(() => subject, signal);
  const gantt = ganttView(project, timeline);
  const curve = curveView(timeline, currency, signal);
  const cashFlow = cashFlowView(timeline, currency, signal);
  const simulator = simulationView(timeline, project, drawSimulation, signal);
  const closest = h("h2", { class: "large", hidden: true });
  const exhibit = scroller("Payment schedule table");
  const settlement = h("p", { class: "settlement" });
  const ahead = scroller("Payments ahead of the work");
  const presentValues = scroller("Present value table");
  const terms = h("div");
  const problem = alertBox();
  const edit = onEdit && button("Edit the stages", () => drawn && onEdit(drawn), "small corner");
  const aheadCard = card("Paid ahead of the work", "the payments so far exceed the value of the work done", ahead);
  const termsCard = card("Terms in force", "", terms);
  const cards = h(
    "div",
    { class: "stack", hidden: true },
    card("Payment schedule", inCurrency(currency), edit, exhibit, settlement),
    aheadCard,
    card(
      "Work, cost and payments",
      ["running totals, not discounted", inCurrency(currency)].filter(Boolean).join(", "),
      curve.element,
      h("details", {}, h("summary", {}, "Show each party's balance"), cashFlow.element),
      h("details", {}, h("summary", {}, "Show each payment's present value"), presentValues),
    ),
    simulator.element,
    card("Work schedule", "as the contractor would plan it", gantt.element),
  );
  const nextResult = latestOnly(signal);
  termsCard.hidden = true;

  /** @param {Drawn} drawn */
  function drawPlan({ instance, plan, evaluation }) {
    const paidAhead = paidAheadTable(plan, timeline);
    figures.show(plan, evaluation);
    fill(exhibit, exhibitTable(evaluation, timeline));
    setText(settlement, settlementNote(plan, currency));
    fill(ahead, paidAhead);
    aheadCard.hidden = !paidAhead;
    gantt.show(plan, evaluation, instance.terms);
    cashFlow.show(evaluation);
    fill(presentValues, presentValueTable(plan, timeline));
  }

  /** @param {Simulation | undefined} simulation */
  function drawSimulation(simulation) {
    if (!drawn) return;
    subject.simulation = simulation;
    curve.show(drawn.plan, drawn.evaluation, simulation);
    simulator.show(drawn.instance, drawn.plan, simulation);
  }

  /** @param {Evaluation} evaluation */
  function drawTerms({ contractPrice, terms: inForce }) {
    /** @type {[string, string][]} */
    const facts = inForce.map(({ label, value }) => [label, value]);
    fill(terms, factList([["Contract price", exactMoney(contractPrice, currency)], ...facts]));
  }

  /**
   * Every part changes at once, after the evaluation, so that no two show different plans.
   * @param {Subject & {result: Result}} next
   * @param {AbortSignal} signal
   */
  async function draw(next, signal) {
    const { instance, result } = next;
    const tied = await tiedTo(instance, result, signal);
    const judged = await evaluate({ instance, result: tied }, signal);
    const nearest = result.plan ? undefined : result.closestPlan;
    const evaluation = nearest ? await evaluate({ instance, plan: nearest }, signal) : judged;
    signal.throwIfAborted();

    const isNew = !drawn || given !== (result.plan ?? nearest);
    given = result.plan ?? nearest;
    subject = { ...next, result: tied, simulation: isNew ? next.simulation : subject.simulation };
    if (isNew) {
      drawn = evaluation.plan && { instance, plan: evaluation.plan, evaluation };
      if (drawn) drawPlan(drawn);
      drawSimulation(next.simulation);
    }
    setText(closest, clientChooses(instance.terms) ? "The closest plan" : "The plan under these payments");
    closest.hidden = !nearest;
    drawTerms(judged);
    return judged.verdict;
  }

  /**
   * @param {Subject} next Without a result, everything is hidden. All of it goes into the client's downloads.
   * @returns {Promise<{verdict?: Verdict} | undefined>} Nothing if a later call has taken over.
   */
  async function show(next) {
    const current = nextResult();
    const { result } = next;
    let verdict;
    while (result && !current.aborted) {
      try {
        verdict = await draw({ ...next, result }, current);
        problem.show();
        break;
      } catch (error) {
        problem.show(error);
        if (!isPassing(error)) break;
        await sleep(1000, current);
      }
    }
    if (current.aborted) return undefined;
    figures.element.hidden = cards.hidden = !verdict || !drawn;
    termsCard.hidden = !verdict;
    closest.hidden ||= !verdict;
    downloads.hidden = !verdict || !result?.plan;
    return { verdict };
  }

  const details = h("div", { class: "stack" }, problem.element, cards, termsCard, notesCard(project));
  return { closest, figures: figures.element, details, downloads, show };
}

/**
 * The import's warnings and defaults. An author's own remarks stand under the title.
 * @param {Instance} instance
 */
function notesCard({ notes }) {
  const lines = notes.flatMap(({ code, text }) => (code ? capital(inPageWords(text)) : []));
  return lines.length > 0 && card("Notes", "what was assumed or left out when the project was read", bullets(lines));
}
