// What the server says about a file, in the page's words.

import { ApiError } from "../lib/api.js";
import { bullets, button, factList, h } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";
import { Timeline } from "../lib/timeline.js";
import { capital, count, day, money, number, titleOf } from "../lib/words.js";

const FEW_WARNINGS = 3;

/**
 * @param {string} filename
 * @param {Imported} imported
 * @param {boolean} [showsWarnings] A few are shown unless this says otherwise.
 */
export function describeImport(filename, { instance, summary, warnings, defaults }, showsWarnings) {
  const assumed = defaults.filter(({ term }) => term === "resource_prices" || term === "hours_per_day");
  const notes = [
    // The want of costs is shown beside the field that supplies them.
    ...warnings.flatMap(({ code, message }) => (code === "no_costs" ? [] : message)),
    ...assumed.map(({ term, value }) => `Default ${term.replaceAll("_", " ")}: ${value}`),
  ];
  const list = bullets(notes.map(inPageWords).map(capital));
  /** @type {[string, string][]} */
  const finishes = [
    ["Finish, as read here", summary.finishDate],
    ["Finish, as the file states it", summary.fileFinishDate],
  ];
  return [
    h("h2", { class: "text" }, titleOf(instance), " ", h("span", { class: "muted" }, `${filename} · ${summary.format}`)),
    factList([
      ["Activities", number(summary.activities) + (summary.packages ? `, in ${count(summary.packages, "package")}` : "")],
      ["Links", number(summary.links)],
      ["Critical path", new Timeline(instance.calendar).length(summary.criticalPath)],
      ["Cost", money(summary.totalCost, instance.currency)],
      ...finishes.filter(([, date]) => date).map(([label, date]) => /** @type {[string, string]} */ ([label, day(date)])),
    ]),
    notes.length > 0 &&
      h(
        "details",
        { class: "verdict caution", open: showsWarnings ?? notes.length <= FEW_WARNINGS },
        h("summary", {}, h("h2", {}, count(notes.length, "warning"))),
        list,
      ),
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
