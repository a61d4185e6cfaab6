// What the server says about a file, in the page's words.

import { ApiError } from "../lib/api.js";
import { button, factList, h } from "../lib/dom.js";
import { Timeline } from "../lib/timeline.js";
import { count, money, number, titleOf } from "../lib/words.js";

/** The server's messages name the command line's flags; these are the fields that do the same. */
const FIELDS_BY_FLAG = new Map([
  ["--column", "Columns"],
  ["--cost-per-day", "Cost per working day"],
  ["--costs", "Cost table"],
  ["--decimal-separator", "Decimal separator"],
  ["--encoding", "Text encoding"],
  ["--period", "Period"],
  ["--resource-price", "Resource prices"],
  ["--start-date", "Start date"],
]);

/** @param {string} message */
export function inPageWords(message) {
  // Quoted text is the user's own, and is matched only to be passed over.
  return message.replace(/"(?:[^"\\]|\\.)*"|--[a-z-]+/g, (text) =>
    FIELDS_BY_FLAG.has(text) ? `“${FIELDS_BY_FLAG.get(text)}”` : text,
  );
}

/**
 * @param {string} filename
 * @param {Imported} imported
 */
export function describeImport(filename, { instance, summary, warnings, defaults }) {
  const assumed = defaults.filter(({ term }) => term === "resource_prices" || term === "hours_per_day");
  const notes = [
    // The want of costs is shown beside the field that supplies them.
    ...warnings.flatMap(({ code, message }) => (code === "no_costs" ? [] : message)),
    ...assumed.map(({ term, value }) => `Default ${term.replaceAll("_", " ")}: ${value}`),
  ];
  const list = h("ul", {}, ...notes.map((note) => h("li", {}, inPageWords(note))));
  return [
    h("h2", { class: "text" }, titleOf(instance), " ", h("span", { class: "muted" }, `${filename} · ${summary.format}`)),
    factList([
      ["Activities", number(summary.activities) + (summary.links ? `, with ${count(summary.links, "link")}` : "")],
      ["Critical path", new Timeline(instance.calendar).length(summary.criticalPath)],
      ["Cost", money(summary.totalCost, instance.currency)],
      ["Contract price", money(summary.contractPrice, instance.currency)],
    ]),
    notes.length > 0 && h("div", { class: "verdict caution", role: "status" }, h("h2", {}, count(notes.length, "warning")), list),
  ];
}

/**
 * A button for each project that an import's error lists, if it lists any.
 * @param {unknown} error
 * @param {(id: string) => void} choose
 */
export function projectButtons(error, choose) {
  const fault = error instanceof ApiError ? error.violations.find(({ field }) => field === "options.project") : undefined;
  const listed = fault?.description.matchAll(/"((?:[^"\\]|\\.)*)" \(id ([^,]+), ([\d,]+ tasks?)\)/g) ?? [];
  return [...listed].map(([, name, id, size]) => button(`${name} · ${size}`, () => choose(id)));
}
