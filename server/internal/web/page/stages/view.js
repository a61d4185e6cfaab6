import { alertBox, button, card, h } from "../lib/dom.js";
import { money } from "../lib/words.js";
import { evaluate } from "../plan/evaluate.js";
import { verdictBanner } from "../plan/verdict.js";
import { planView } from "../plan/view.js";
import { runHeader } from "../run/header.js";
import { recentRun } from "../run/load.js";
import { runStarter } from "../run/start.js";
import { resultSoFar } from "../run/state.js";
import { stageEditor } from "./editor.js";
import { keepSketch, newSketch, sketchOf, withDraft } from "./sketch.js";

/** @typedef {import("./sketch.js").Sketch} Sketch */

const HOW =
  "Each stage falls due when all that it names is complete. Type its amount as paid, after retention, or leave that " +
  "empty to pay for the work that it implies and no stage above it does.";

/**
 * The stage editor, over the plan that its stages lead to.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export async function stagesView(signal, id) {
  const { run, instance } = await recentRun(id, signal);
  const sketch = sketchOf(run) ?? (await firstSketch(run, instance, signal));
  const header = runHeader(run, instance, "stages");
  if (!sketch) {
    const empty = h("div", { class: "card empty" }, h("h2", {}, "There is no plan to start from"));
    return h("div", { class: "stack" }, header, empty);
  }
  const row = run.proposal?.rows.find(({ kind }) => kind === sketch.origin.rowKind);
  const project = row?.contract ?? instance;
  const plan = planView(project, signal);
  const verdict = verdictBanner();
  const problem = alertBox();
  const start = runStarter(signal);
  /** @type {Instance | undefined} */
  let draft;

  const editor = stageEditor(
    project,
    sketch,
    {
      onEdit(stages) {
        keepSketch(run, { ...sketch, stages, edited: true });
        // Until the answer comes, these would hand over the stages as they were.
        plan.downloads.inert = true;
        propose.disabled = true;
      },
      async onValued(valued) {
        draft = valued?.instance;
        propose.disabled = !draft;
        const shown = await plan.show(valued ?? { instance: project });
        if (!shown) return;
        plan.downloads.inert = editor.element.ariaBusy === "true";
        verdict.show(valued?.result.plan ? undefined : shown.verdict);
      },
    },
    signal,
  );

  async function startProposal() {
    if (!draft) return;
    const atOwnPrice = row && run.proposal ? unpriced(draft, instance, run.proposal.referencePrice / row.price) : draft;
    await start({ instance: atOwnPrice, proposalOptions: run.proposalOptions ?? {} });
  }

  const propose = button("Put into a proposal", () => startProposal().catch(problem.show));
  propose.disabled = true;
  editor.actions.append(propose);
  const remark = `started from: ${sketch.origin.title} · price ${money(sketch.price, project.currency)}`;
  const body = h("div", { class: "stack" }, h("p", { class: "muted" }, HOW), editor.element, problem.element, plan.downloads);
  return h("div", { class: "stack" }, header, card("Your stages", remark, body), verdict.element, plan.figures, plan.details);
}

/**
 * A sketch from the run's own plan or, in a proposal, from its best stages.
 * @param {Run} run
 * @param {Instance} project
 * @param {AbortSignal} signal
 * @returns {Promise<Sketch | undefined>}
 */
async function firstSketch(run, project, signal) {
  const kinds = ["PROPOSAL_KIND_DRAFT", "PROPOSAL_KIND_STAGES", run.proposal?.recommended];
  const rows = run.proposal?.rows.filter(({ result }) => result?.plan) ?? [];
  const [row] = kinds.flatMap((wanted) => rows.filter(({ kind }) => kind === wanted));
  if (run.proposalOptions && !row) return undefined;
  const result = row ? row.result : resultSoFar(run);
  const given = result?.plan ?? result?.closestPlan;
  if (!given) return undefined;
  const instance = row?.contract ?? project;
  const evaluation = await evaluate({ instance, plan: given }, signal);
  const origin = { title: row?.name ?? "The run's plan", rowKind: row?.kind };
  return evaluation.plan && newSketch(origin, { instance, plan: evaluation.plan, evaluation });
}

/**
 * A draft that began as a proposal's row, back at the price and advance that were asked about. A new
 * proposal then counts its gains from the same reference. Each typed amount stands for the same work.
 * @param {Instance} draft
 * @param {Instance} asked
 * @param {number} priceRatio The asked price over the draft's.
 * @returns {Instance}
 */
function unpriced(draft, asked, priceRatio) {
  /** @param {Terms} terms */
  const paidShare = ({ paymentRatio, advanceRatio }) => paymentRatio - advanceRatio;
  const scale = priceRatio * (paidShare(draft.terms) > 0 ? paidShare(asked.terms) / paidShare(draft.terms) : 1);
  const milestones = draft.terms.milestones.map((milestone) => ({ ...milestone, amount: milestone.amount * scale }));
  return { ...asked, terms: withDraft(asked.terms, milestones) };
}
