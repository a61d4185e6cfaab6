import { button, card, fill, h, scroller } from "../lib/dom.js";
import { Timeline } from "../lib/timeline.js";
import { inCurrency, money } from "../lib/words.js";
import { contractRequest, downloader } from "../plan/downloads.js";
import { tile } from "../plan/figures.js";
import { verdictBanner } from "../plan/verdict.js";
import { planView } from "../plan/view.js";
import { isLive, runVerdict } from "../run/state.js";
import { missLine } from "../stages/outcome.js";
import { editStages } from "../stages/sketch.js";
import { clauseTable, contractTable, missesOf, reasonTable } from "./tables.js";

const KEY =
  "At its break-even price a contractor is as well off as under the reference. The gain is the client's NPV at that " +
  "price, less its NPV under the reference. Exposure is the most that it has paid ahead of the work. Sums are means " +
  "over uncertain durations. Click a name to read that contract below.";

/**
 * A proposal: the contract that leads while the search lasts, and then the recommendation with its reasons.
 * @param {Run} first The run as it was loaded.
 * @param {Instance} instance
 * @param {import("../run/view.js").Search} search
 * @param {AbortSignal} signal
 * @returns {import("../run/view.js").Body}
 */
export function proposalBody(first, instance, search, signal) {
  const { currency } = instance;
  const timeline = new Timeline(instance.calendar);
  const verdict = verdictBanner();
  const leader = leaderView(currency);
  const files = downloader(signal);
  const actions = h("div", { class: "actions" });
  const [contracts, reasons, clauses] = [scroller("Contracts"), scroller("Reasons"), scroller("Clauses")];
  const contractsCard = card("The ways to pay", inCurrency(currency), contracts, h("p", { class: "muted key" }, KEY));
  const reasonsCard = card("Where the gains come from", inCurrency(currency), reasons);
  const clausesCard = card("What each clause is worth", "each change alone, to the recommended contract", clauses);
  const title = h("h2", { class: "large", tabindex: -1 });
  /** @type {Proposal | undefined} */
  let drawn;
  /** @type {ProposalRow | undefined} */
  let picked;
  const plan = planView(instance, signal, (shown) =>
    editStages(first, { title: picked?.name ?? "", rowKind: picked?.kind }, shown),
  );
  const misses = h("div");
  const answer = h("div", { class: "stack", hidden: true }, contractsCard, reasonsCard, clausesCard);
  const detail = h(
    "div",
    { class: "stack", hidden: true },
    h("div", { class: "heading" }, title, plan.downloads),
    misses,
    plan.closest,
    plan.figures,
    plan.details,
  );

  /** @param {ProposalRow} row */
  const subjectOf = (row) => ({ instance: row.contract ?? instance, result: row.result });

  /** @param {ProposalRow} row */
  function rowDownload(row) {
    const element = files.button("Download", () => contractRequest(subjectOf(row)));
    element.ariaLabel = `Download ${row.name}`;
    return element;
  }

  /** @param {ProposalRow} row */
  async function pick(row, goThere = true) {
    const proposal = drawn;
    if (!(await plan.show({ ...subjectOf(row), simulation: row.simulation, proposal }))) return;
    picked = row;
    const lines = contracts.querySelectorAll("tbody tr");
    for (const [i, line] of lines.entries()) line.classList.toggle("picked", proposal?.rows[i] === row);
    fill(title, row.name, " ", h("span", { class: "muted" }, "at its break-even price, if all goes as planned"));
    fill(misses, ...missesOf(row).map(missLine));
    misses.hidden = !misses.hasChildNodes();
    detail.hidden = drawn !== proposal;
    if (!goThere) return;
    title.focus({ preventScroll: true });
    title.scrollIntoView();
  }

  /** @param {Proposal} proposal */
  function drawProposal(proposal) {
    const recommended = proposal.rows.find(({ kind }) => kind === proposal.recommended);
    if (recommended) {
      const subject = subjectOf(recommended);
      fill(
        actions,
        files.button("Download the contract", () => contractRequest(subject), "primary"),
        files.button("Download the client's report", () => ({ ...subject, proposal, format: "EXPORT_FORMAT_HTML" }), ""),
      );
    }
    fill(contracts, contractTable(proposal, timeline, pick, rowDownload));
    fill(reasons, reasonTable(proposal));
    fill(clauses, clauseTable(proposal));
    contractsCard.hidden = proposal.rows.length === 0;
    reasonsCard.hidden = !reasons.hasChildNodes();
    clausesCard.hidden = !clauses.hasChildNodes();
    const opened = recommended ?? proposal.rows.at(0);
    if (opened) pick(opened, false);
  }

  const stop = button("Stop and show the best", search.cancel, "small");
  const liveActions = h("div", { class: "actions", hidden: true }, stop);
  verdict.element.append(liveActions, actions, files.problem);
  return {
    children: [h("div", { class: "advice" }, verdict.element), leader.element, answer, search.element, detail],
    async draw(run) {
      const live = isLive(run.state);
      const proposal = live ? undefined : run.proposal;
      liveActions.hidden = !live || !run.progress?.leader;
      leader.show(live ? run.progress : undefined);
      verdict.show(live ? searching(run) : runVerdict(run, adviceOf(run), false));
      if (proposal === drawn) return;
      drawn = proposal;
      fill(actions);
      answer.hidden = !proposal;
      detail.hidden = true;
      if (proposal) drawProposal(proposal);
    },
  };
}

/**
 * No recommendation is ever proven, so it does not wear the colour of a missing proof.
 * @param {Run} run
 */
function adviceOf({ proposal, result }) {
  const verdict = proposal?.verdict ?? result?.verdict;
  return verdict?.tone === "TONE_CAUTION" && proposal?.contract ? { ...verdict, tone: undefined } : verdict;
}

/**
 * @param {Run} run
 * @returns {Verdict}
 */
function searching({ state, progress }) {
  if (state === "RUN_STATE_QUEUED") return { headline: "Waiting for a worker", sentences: [] };
  const name = progress?.leader?.name;
  return { headline: "Pricing the ways to pay", sentences: [name ? `The best so far: ${name}.` : "No contract is priced yet."] };
}

/**
 * The figures of the contract that leads.
 * @param {string} currency
 */
function leaderView(currency) {
  const gain = tile("Client's gain so far", "client");
  const price = tile("Break-even price");
  const element = h("dl", { class: "figures leader", hidden: true }, gain.element, price.element);
  return {
    element,
    /** @param {Progress | undefined} progress */
    show(progress) {
      const row = progress?.leader;
      element.hidden = !row;
      if (!row) return;
      gain.set(money(row.gain, currency, row.price), "Over plain monthly payment");
      price.set(money(row.price, currency), "At which the contractor is as well off");
    },
  };
}
