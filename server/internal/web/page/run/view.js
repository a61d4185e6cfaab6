import { isPassing } from "../lib/api.js";
import { alertBox, fill, h } from "../lib/dom.js";
import { sleep } from "../lib/wait.js";
import { proposalBody } from "../proposal/view.js";
import { budgetView } from "./budget.js";
import { Feed } from "./feed.js";
import { runHeader } from "./header.js";
import { historyView } from "./history.js";
import { loadRun, rememberRun } from "./load.js";
import { planBody } from "./plan.js";
import { isLive, resultSoFar, statePill } from "./state.js";

/**
 * What a run has found, around the card of its search.
 * @typedef {object} Body
 * @property {HTMLElement[]} children
 * @property {HTMLElement} [beside] Goes at the end of the row of tabs.
 * @property {(run: Run, corrected: boolean) => Promise<void>} draw
 */

/** @typedef {{element: HTMLElement, cancel: () => void}} Search */

/** @param {Progress | undefined} progress */
const sequenceOf = (progress) => BigInt(progress?.sequence ?? 0);

/**
 * One run: its search as it advances, and its best plan or its proposal. All of it comes from
 * the server, so a reload loses nothing.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export async function runView(signal, id) {
  let { run, instance } = await loadRun(id, signal);
  let corrected = false;
  /** @type {Run | undefined} */
  let described;
  const trouble = alertBox();
  const state = h("span");
  const history = historyView(instance.currency, signal);
  const budget = budgetView(id, onChanged, signal);
  const search = h(
    "details",
    { class: "card search", open: isLive(run.state) || !run.result?.plan },
    h("summary", {}, h("h2", {}, "Search"), state),
    h("div", { class: "stack" }, history.element, budget.element),
  );
  const makeBody = run.proposalOptions ? proposalBody : planBody;
  const body = makeBody(run, instance, { element: search, cancel: budget.cancel }, signal);
  const feed = new Feed(id, { onProgress, onTrouble }, signal);
  const redrawBody = paced(drawBody, 1000, signal);
  const redraw = paced(draw, 100, signal);

  function draw() {
    rememberRun({ run, instance });
    fill(state, statePill(run.state));
    // A search that has found its plan makes way for it, unless the user is at its controls.
    const ended = !isLive(run.state) && described !== undefined && isLive(described.state);
    if (ended && run.result?.plan && !search.contains(document.activeElement)) search.open = false;
    history.draw();
    budget.show(run);
    if (run.state === described?.state && run.result === described.result) redrawBody();
    else drawBody();
  }

  function drawBody() {
    described = run;
    return body.draw(run, corrected);
  }

  /** @param {Progress} progress */
  function onProgress(progress) {
    trouble.show();
    history.record(progress);
    // Older messages only fill in the chart.
    if (sequenceOf(progress) >= sequenceOf(run.progress)) {
      const { state, result, error, budget = run.options?.budget } = progress;
      // An ended run's last message repeats what was loaded with it.
      const repeated = !isLive(run.state) && progress.sequence === run.progress?.sequence;
      const proposal = (repeated && run.proposal) || progress.proposal;
      const bestPlan = progress.clientNpv === undefined ? undefined : (progress.plan ?? result?.plan ?? run.bestPlan);
      run = { ...run, state, result, proposal, error, progress, bestPlan, options: { ...run.options, budget } };
      if (progress.plan) corrected = progress.corrected;
    }
    redraw();
  }

  /** @param {unknown} error */
  function onTrouble(error) {
    trouble.show(isPassing(error) ? "The connection to the server is lost. Reconnecting…" : error);
  }

  /** @param {Run} changed */
  function onChanged(changed) {
    const resumed = !isLive(run.state);
    if (resumed || sequenceOf(changed.progress) >= sequenceOf(run.progress)) {
      run = { ...changed, bestPlan: changed.bestPlan ?? resultSoFar(run)?.plan };
    }
    if (resumed) feed.follow();
    redraw();
  }

  redraw();
  // An ended run's history is fetched only for someone who looks at it.
  if (search.open) feed.follow();
  else search.addEventListener("toggle", () => feed.follow(), { once: true });
  const header = runHeader(run, instance, "plan", body.beside);
  return h("div", { class: "stack" }, header, trouble.element, ...body.children);
}

/**
 * Returns a function that does the work at once or, if it was done lately, after
 * a pause. Requests in between are served by one more turn.
 * @param {() => void | Promise<void>} work
 * @param {number} pause In milliseconds.
 * @param {AbortSignal} signal
 */
function paced(work, pause, signal) {
  let [wanted, working] = [false, false];
  return async () => {
    wanted = true;
    if (working) return;
    for (working = true; wanted && !signal.aborted; await sleep(pause, signal)) {
      wanted = false;
      await work();
    }
    working = false;
  };
}
