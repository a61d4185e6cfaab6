import { call } from "../lib/api.js";
import { moneyTick, panel } from "../lib/charts.js";
import { card, fill, h, pill, scroller, table } from "../lib/dom.js";
import { stoppableForm } from "../lib/form.js";
import { Timeline } from "../lib/timeline.js";
import { count, money } from "../lib/words.js";
import { verdictBanner } from "../plan/verdict.js";
import { BREAK_EVEN, breakEvenColumns, pickable, pickColumn, planColumns, searchTimeField, studyMemory } from "./study.js";

/**
 * The plans that no other plan beats for both parties.
 * @param {import("./view.js").Study} study
 */
export function frontierView({ run, instance, pick, signal }) {
  const { currency } = instance;
  const time = searchTimeField("20 s");
  const timeline = new Timeline(instance.calendar);
  /** @type {ReturnType<typeof studyMemory<Frontier>>} */
  const memory = studyMemory(run, "frontier", [time]);
  let frontier = memory.answer;
  let picked = -1;

  const verdict = verdictBanner();
  const series = pickable(
    "Plans",
    "client",
    (i) => Boolean(frontier?.plans[i]?.responseProven),
    (i) => i === picked,
  );
  const chart = panel(
    {
      party: "client",
      title: "Client NPV against contractor NPV",
      caption: "click a point to see its plan; a hollow one has an unproven response",
      series: [{ ...series, borderWidth: 1, borderDash: [3, 4] }],
      x: { grace: "4%", title: { display: true, text: "Contractor NPV" }, ticks: { callback: moneyTick } },
      yTitle: "Client NPV",
      heading: ({ y }) => `Client: ${money(Number(y), currency)}`,
      describe: ({ x }) => `Contractor: ${money(x, currency)}`,
      onPick,
    },
    signal,
  );
  chart.element.classList.add("tall");
  const rows = scroller("Plans");
  const answer = h("div", { class: "stack" }, chart.element, rows, h("p", { class: "muted" }, BREAK_EVEN));

  /** @param {number} index */
  function onPick(index) {
    if (!frontier) return;
    picked = index;
    const result = { status: "STATUS_FEASIBLE", plan: frontier.plans[index] };
    pick({ title: `Plan ${index + 1} of ${frontier.plans.length}`, instance, result });
    draw();
  }

  function draw() {
    const plans = frontier?.plans ?? [];
    answer.hidden = plans.length === 0;
    verdict.show(frontier && plans.length ? summaryOf(frontier) : undefined);
    chart.draw(plans.map((plan) => ({ x: plan.contractorNpv, y: plan.clientNpv })));
    const itself = (/** @type {Plan} */ plan) => plan;
    /** @type {import("../lib/dom.js").Column<Plan>[]} */
    const columns = [
      { title: "No.", cell: (_, i) => String(i + 1) },
      { title: "Response", cell: ({ responseProven }) => (responseProven ? "Proven" : pill("caution", "Unproven")) },
      ...planColumns(itself, timeline),
      ...breakEvenColumns(itself),
      pickColumn(itself, onPick),
    ];
    fill(rows, table("points stacked", columns, plans));
    rows.querySelector("tbody")?.rows[picked]?.classList.add("picked");
  }

  /** An empty frontier has a result's reasons, and perhaps a closest plan. */
  function explainIfEmpty() {
    if (!frontier || frontier.plans.length) return pick();
    const { status, stopReason, closestPlan } = frontier;
    return pick({ title: "The frontier is empty", instance, result: { status, stopReason, closestPlan } }, false);
  }

  /** @type {import("../lib/form.js").Work} */
  async function work(signal, report) {
    const body = { instance, options: { budget: { timeLimit: time.duration() } } };
    report("Searching…");
    /** @type {{frontier: Frontier}} */
    const response = await call("/v1/frontier", { body, signal });
    [frontier, picked] = [response.frontier, -1];
    memory.keep(frontier);
    explainIfEmpty();
    draw();
  }

  explainIfEmpty();
  draw();
  const form = stoppableForm("Find the frontier", [time], work, signal).element;
  return card(
    "What is there to negotiate?",
    "the plans that no other beats for both parties",
    h("div", { class: "stack" }, form, verdict.element, answer),
  );
}

/**
 * What is known about the list as a whole.
 * @param {Frontier} frontier
 * @returns {Verdict}
 */
function summaryOf({ plans, complete, thinned }) {
  const found = count(plans.length, "plan");
  if (complete) {
    const sentences = ["Under these terms none is missing, and none is beaten."];
    return { tone: "TONE_GOOD", headline: `${found}, proven complete`, sentences };
  }
  const unproven = plans.filter(({ responseProven }) => !responseProven).length;
  const sentences = [
    thinned && "More were found than are listed: the list keeps both ends, and an even spread between them.",
    "Other plans may belong here, and may beat some of these.",
    unproven > 0 && `In ${count(unproven, "plan")} the contractor may have a better schedule, which would change both NPVs.`,
  ].flatMap((sentence) => sentence || []);
  return {
    tone: "TONE_CAUTION",
    headline: `${found}, ${thinned ? "thinned from a longer list" : "not proven complete"}`,
    sentences,
  };
}
