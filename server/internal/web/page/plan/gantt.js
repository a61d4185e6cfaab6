// The schedule is a table with a bar in each row: it keeps its heading as it
// scrolls, and reads as a table to a screen reader.

import { Breakdown } from "../lib/breakdown.js";
import { basisOf } from "../lib/catalogue.js";
import { button, fill, h, scroller, setText, svg } from "../lib/dom.js";
import { count, number } from "../lib/words.js";
import { GanttRows } from "./gantt-rows.js";
import { openAtFirst, outline } from "./outline.js";

/** @typedef {import("./gantt-rows.js").Mark} Mark */

const ROWS_AT_ONCE = 500;
const ROWS_IN_VIEW = 25;

/**
 * @param {Instance} instance
 * @param {import("../lib/timeline.js").Timeline} timeline
 */
export function ganttView(instance, timeline) {
  const { activities } = instance;
  const breakdown = new Breakdown(instance);
  const hasPackages = breakdown.root.branches.length > 0;
  const hasModes = activities.some(({ modes }) => modes.length > 1);
  const opened = openAtFirst(breakdown.root);
  /** @type {GanttRows} */
  let rows;
  let limit = ROWS_AT_ONCE;

  const search = h("input", {
    type: "search",
    "aria-label": "Find an activity",
    placeholder: "Find an activity",
    oninput: drawRows,
  });
  const order = h(
    "select",
    { "aria-label": "Order", onchange: drawRows },
    hasPackages && h("option", { value: "package" }, "By package"),
    h("option", { value: "start" }, "By start"),
    h("option", { value: "file" }, "As in the file"),
  );
  const [grid, due] = [svg("path", { class: "grid" }), svg("path", { class: "due" })];
  const axis = svg("svg", { role: "img", "aria-label": "Timeline" });
  const body = h("tbody");
  const tally = h("span", { class: "muted" });
  const overview = button("Overview", toggleOverview, "small");
  overview.ariaPressed = "false";
  overview.hidden = activities.length <= ROWS_IN_VIEW;
  const more = button("Show more", showMore, "small");

  function listEntries() {
    const wanted = search.value.trim().toLowerCase();
    /** @param {Activity[]} some */
    function select(some) {
      const found = some.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(wanted));
      if (order.value !== "file") found.sort((a, b) => rows.scheduleOf(a).start - rows.scheduleOf(b).start);
      return found;
    }
    if (order.value !== "package") return select(activities).map((activity) => ({ depth: 0, activity }));
    return outline(breakdown.root, (branch) => wanted !== "" || opened.has(branch), select);
  }

  /** @param {import("./outline.js").Entry} entry */
  function drawEntry(entry) {
    const row =
      "activity" in entry
        ? rows.activityRow(entry.activity)
        : rows.packageRow(entry.branch, entry.open, () => toggle(entry.branch));
    row.style.setProperty("--depth", String(entry.depth));
    return row;
  }

  function drawRows() {
    const entries = listEntries();
    const drawn = entries.slice(0, limit);
    const focused = body.querySelector(":focus")?.getAttribute("data-package");
    fill(body, ...drawn.map(drawEntry));
    if (focused) [...body.querySelectorAll("button")].find(({ dataset }) => dataset.package === focused)?.focus();
    const shown = drawn.filter((entry) => "activity" in entry).length;
    const part = shown < activities.length ? `${number(shown)} of ` : "";
    setText(tally, part + count(activities.length, "activity", "activities"));
    table.style.setProperty("--row", `${Math.min(14, Math.max(2, Math.floor(600 / (drawn.length || 1))))}px`);
    more.hidden = entries.length <= limit;
  }

  /** @param {import("../lib/breakdown.js").Branch} branch */
  function toggle(branch) {
    if (opened.has(branch)) opened.delete(branch);
    else opened.add(branch);
    drawRows();
  }

  /** Thin bars without names, to see the whole project at once. */
  function toggleOverview() {
    overview.ariaPressed = String(table.classList.toggle("overview"));
  }

  function showMore() {
    limit += ROWS_AT_ONCE;
    drawRows();
  }

  /** @param {DateMark[]} months */
  function drawAxis(months) {
    const { span, payments } = rows;
    /** @param {{at: number}[]} marks */
    const verticals = (marks) => marks.map(({ at }) => `M${(100 * at) / span} 0v1`).join("");
    const ticks = timeline.ticks(months, span, innerWidth < 1100 ? 4 : 8);
    grid.setAttribute("d", verticals(ticks));
    due.setAttribute("d", verticals(payments));
    fill(
      axis,
      ...ticks.map(({ at, label }) => svg("text", { x: rows.place(at), y: 12 }, label)),
      ...payments.map((mark) => rows.diamond(mark, "38")),
      ...spacedOut(payments, span).map(({ at, label }) => svg("text", { class: "paid", x: rows.place(at), y: 28 }, label)),
    );
  }

  const legend = h(
    "ul",
    { class: "legend" },
    hasPackages && h("li", { class: "key-package" }, "Package"),
    h("li", {}, hasModes ? "First mode" : "Activity"),
    hasModes && h("li", { class: "key-other" }, "Another mode"),
    activities[0].endEvent && h("li", { class: "key-float" }, "Float"),
    h("li", { class: "key-payment" }, "Payment"),
  );
  const guides = svg(
    "symbol",
    { id: "guides", viewBox: "0 0 100 1", preserveAspectRatio: "none", overflow: "visible" },
    grid,
    due,
  );
  const head = h(
    "tr",
    {},
    h("th", { class: "activity" }, "Activity"),
    hasModes && h("th", { class: "mode" }, "Mode"),
    h("th", { class: "when" }, "Start"),
    h("th", { class: "when" }, "Finish"),
    h("th", { class: "timeline" }, axis),
  );
  const table = h("table", { class: "gantt" }, h("thead", {}, head), body);
  table.classList.toggle("dated", timeline.dated);
  table.classList.toggle("named", hasPackages || activities.some(({ name }) => name));
  return {
    element: h(
      "div",
      { class: "schedule" },
      svg(
        "svg",
        { class: "definitions", "aria-hidden": "true" },
        svg("defs", {}, guides, svg("path", { id: "diamond", d: "M0-6 6 0 0 6-6 0z" })),
      ),
      h("div", { class: "heading" }, legend, h("div", { class: "actions" }, tally, more, search, order, overview)),
      scroller("Gantt chart", table),
    ),
    /**
     * @param {Plan} plan
     * @param {Evaluation} evaluation
     * @param {Terms} terms
     */
    show(plan, { exhibit, months }, terms) {
      rows = new GanttRows({ breakdown, timeline, hasModes }, plan, exhibit, basisOf(terms).valued);
      drawAxis(months);
      drawRows();
    },
  };
}

/**
 * Gives payments that lie too close for a label each one label, such as 3–5.
 * @param {Mark[]} payments
 * @param {number} span
 */
function spacedOut(payments, span) {
  /** @type {{at: number, first: string, label: string}[]} */
  const labels = [];
  for (const { at, label } of payments) {
    const last = labels.at(-1);
    if (last && at - last.at < (innerWidth < 1100 ? 0.16 : 0.05) * span) last.label = `${last.first}–${label}`;
    else labels.push({ at, first: label, label });
  }
  return labels;
}
