import { call } from "../lib/api.js";
import { moneyTick, panel } from "../lib/charts.js";
import { card, fill, h, scroller, table } from "../lib/dom.js";
import { Field } from "../lib/form.js";
import { count, money } from "../lib/words.js";
import { aboutResponse, STOP_REASONS, verdictBanner, verdictOf } from "../plan/verdict.js";
import { pickable, planColumns, studyForm, studyMemory } from "./study.js";

/**
 * The plans that no other plan beats for both parties.
 * @param {import("./view.js").Study} study
 */
export function frontierView({ run, instance, pick, signal }) {
  const { currency } = instance;
  const time = new Field("Time limit", ["budget.time_limit"]);
  time.suggest("20 s");
  /** @type {ReturnType<typeof studyMemory<Frontier>>} */
  const memory = studyMemory(run, "frontier", [time]);
  let frontier = memory.answer;
  let picked = -1;

  const verdict = verdictBanner();
  const series = pickable(
    "Plans",
    "client",
    () => Boolean(frontier?.complete),
    (i) => i === picked,
  );
  const chart = panel(
    {
      party: "client",
      title: "Client NPV against contractor NPV",
      caption: "click a point to see its plan",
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
  const answer = h("div", { class: "pair" }, chart.element, rows);

  /** @param {number} index */
  function onPick(index) {
    if (!frontier) return;
    picked = index;
    const plan = frontier.plans[index];
    const [tone, headline] = frontier.complete
      ? ["good", "Proven: no plan is better for one party without being worse for the other"]
      : ["caution", "A valid plan; one that is better for both parties may exist"];
    pick({
      title: `Plan ${index + 1} of ${frontier.plans.length}`,
      instance,
      result: { status: "STATUS_FEASIBLE", plan },
      verdict: { tone, headline, sentences: [aboutResponse(plan, undefined, currency)] },
    });
    draw();
  }

  function draw() {
    const plans = frontier?.plans ?? [];
    answer.hidden = plans.length === 0;
    verdict.show(frontier && summaryOf(instance, frontier));
    chart.draw(plans.map((plan) => ({ x: plan.contractorNpv, y: plan.clientNpv })));
    const columns = planColumns((/** @type {Plan} */ plan) => plan, onPick);
    fill(rows, table("points", [{ title: "No.", cell: (_, i) => String(i + 1) }, ...columns], plans));
    rows.querySelector("tbody")?.rows[picked]?.classList.add("picked");
  }

  /** @type {Parameters<typeof studyForm>[2]} */
  async function work(signal, report) {
    const body = { instance, options: { budget: { timeLimit: time.duration() } } };
    report("Searching…");
    /** @type {{frontier: Frontier}} */
    const response = await call("/v1/frontier", { body, signal });
    [frontier, picked] = [response.frontier, -1];
    memory.keep(frontier);
    pick();
    draw();
  }

  draw();
  const form = studyForm("Find the frontier", [time], work, signal);
  return card(
    "What is there to negotiate?",
    "the plans that no other beats for both parties",
    h("div", { class: "stack" }, form, verdict.element, answer),
  );
}

/**
 * @param {Instance} instance
 * @param {Frontier} frontier
 * @returns {import("../plan/verdict.js").Verdict}
 */
function summaryOf(instance, { plans, complete, status, stopReason }) {
  if (!plans.length) return verdictOf(instance, { status, stopReason });
  const found = count(plans.length, "plan");
  if (complete)
    return {
      tone: "good",
      headline: `${found}, proven complete`,
      sentences: ["Under these terms none is missing, and none is beaten."],
    };
  const sentences = [STOP_REASONS[stopReason], "Other plans may belong here, and may beat some of these."];
  return { tone: "caution", headline: `${found}, not proven complete`, sentences };
}
