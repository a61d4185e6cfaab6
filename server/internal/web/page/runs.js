import { call } from "./lib/api.js";
import { clientChooses } from "./lib/catalogue.js";
import { alertBox, button, fill, h, pill, scroller, setText, tableHead, tableRow } from "./lib/dom.js";
import { outcomePill } from "./lib/outcome.js";
import { latestOnly, sleep, untilVisible } from "./lib/wait.js";
import { amount, clock, moment, seconds, titleOf } from "./lib/words.js";
import { isLive, statePill } from "./run/state.js";

/** @typedef {{runs: Run[], nextPageToken: string}} Page */

/** @type {Record<string, string[]>} */
const FILTERS = {
  "All runs": [],
  Live: ["RUN_STATE_QUEUED", "RUN_STATE_RUNNING"],
  Finished: ["RUN_STATE_FINISHED"],
  Cancelled: ["RUN_STATE_CANCELLED"],
  Failed: ["RUN_STATE_FAILED"],
};

/** @type {import("./lib/dom.js").Column<Run>[]} */
const COLUMNS = [
  { title: "Project", kind: "text", cell: nameCell },
  { title: "State", cell: (run) => statePill(run.state) },
  { title: "Outcome", cell: outcomeCell },
  { title: "Client NPV", kind: "number client", cell: (run) => amount(run.progress?.clientNpv) },
  { title: "Contractor NPV", kind: "number contractor", cell: (run) => amount(run.progress?.contractorNpv) },
  { title: "Searched", kind: "number extra", cell: (run) => clock(seconds(run.progress?.elapsed)) },
  { title: "Created", kind: "number muted extra", cell: (run) => moment(run.createTime) },
];

/** @param {Run} run */
function nameCell(run) {
  // Runs that differ only in some term share a subtitle.
  const about = [run.subtitle, `run ${run.id.slice(0, 8)}`].filter(Boolean).join(" · ");
  return h("div", {}, h("a", { href: `#/runs/${run.id}` }, titleOf(run)), h("small", { class: "muted" }, about));
}

/** @param {Run} run */
function outcomeCell(run) {
  if (!run.result || isLive(run.state)) return "–";
  const isProposed = run.proposalOptions && run.result.status === "STATUS_FEASIBLE";
  return isProposed ? pill("busy", "Contract proposed") : outcomePill(run.result, clientChooses(run));
}

/**
 * The live list of runs.
 * @param {AbortSignal} signal
 */
export async function runsView(signal) {
  /** @type {string[]} */
  let tokens = [];
  const filter = h(
    "select",
    { "aria-label": "Show", onchange: () => turnTo([]) },
    ...Object.keys(FILTERS).map((name) => h("option", {}, name)),
  );
  const body = h("tbody");
  const newer = button("Newer", () => turnTo(tokens.slice(0, -1)));
  const older = button("Older", () => turnTo([...tokens, page.nextPageToken]));
  const pager = h("div", { class: "actions" }, newer, older);
  const list = h(
    "div",
    { class: "card stack" },
    scroller("Runs", h("table", { class: "runs" }, tableHead(COLUMNS), body)),
    pager,
  );
  const emptyTitle = h("h2");
  const invitation = h("p", { class: "muted" }, "Start from an example, or from your own schedule.");
  const empty = h("div", { class: "card empty" }, emptyTitle, invitation, h("a", { href: "#/new" }, "Start a run"));
  const problem = alertBox();
  const nextPoll = latestOnly(signal);

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<Page>}
   */
  function fetchPage(signal) {
    const query = new URLSearchParams([
      ["pageToken", tokens.at(-1) ?? ""],
      ...FILTERS[filter.value].map((state) => ["states", state]),
    ]);
    return call(`/v1/runs?${query}`, { signal });
  }

  function draw() {
    updateRows(body, page.runs);
    list.hidden = page.runs.length + tokens.length === 0;
    empty.hidden = !list.hidden;
    setText(emptyTitle, FILTERS[filter.value].length ? `No ${filter.value.toLowerCase()} runs` : "No runs yet");
    newer.disabled = tokens.length === 0;
    older.disabled = !page.nextPageToken;
    pager.hidden = newer.disabled && older.disabled;
  }

  /** @param {string[]} path The token of each page up to the one to show. */
  async function turnTo(path, delay = 0) {
    tokens = path;
    const polling = nextPoll();
    for (await sleep(delay, polling); !polling.aborted; await sleep(1000, polling)) {
      await untilVisible(polling);
      try {
        page = await fetchPage(polling);
        problem.show();
        draw();
      } catch (error) {
        problem.show(error);
      }
    }
  }

  let page = await fetchPage(signal);
  // Someone who comes for the first time has a file in hand, and no use for an empty list.
  if (!location.hash && page.runs.length === 0) location.replace("#/new");
  draw();
  turnTo([], 1000);
  const actions = h("div", { class: "actions" }, filter, h("a", { class: "button primary", href: "#/new" }, "New run"));
  return h(
    "div",
    { class: "stack" },
    h("header", { class: "heading" }, h("h1", {}, "Runs"), actions),
    problem.element,
    list,
    empty,
  );
}

/**
 * Keeps each run's row and link in place, so that a poll takes no focus away.
 * @param {HTMLTableSectionElement} body
 * @param {Run[]} runs
 */
function updateRows(body, runs) {
  const ids = new Set(runs.map((run) => run.id));
  for (const row of [...body.rows]) if (!ids.has(row.dataset.run ?? "")) row.remove();
  for (const [i, run] of runs.entries()) {
    const fresh = tableRow(COLUMNS, run, i);
    const row = body.rows.item(i);
    if (row?.dataset.run !== run.id) {
      fresh.dataset.run = run.id;
      body.insertBefore(fresh, row);
      continue;
    }
    for (const [column, cell] of [...fresh.cells].entries()) {
      if (!cell.isEqualNode(row.cells[column])) fill(row.cells[column], ...cell.childNodes);
    }
  }
}
