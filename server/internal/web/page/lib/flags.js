// The server's messages name the command line's flags. The page names the fields that do the same.

import { TERMS } from "./catalogue.js";

const LABELS = new Map([
  ...TERMS.filter(({ flag }) => flag).map(({ flag, label }) => /** @type {const} */ ([flag, label])),
  ["--column", "Columns"],
  ["--cost-per-day", "Cost per working day"],
  ["--costs", "Cost table"],
  ["--days-per-week", "Days in a week"],
  ["--decimal-separator", "Decimal separator"],
  ["--draws", "Draws"],
  ["--durations", "Real durations"],
  ["--encoding", "Text encoding"],
  ["--hours-per-day", "Hours in a day"],
  ["--ignore-dates", "Ignore dates"],
  ["--max-advance", "Largest advance"],
  ["--period", "Period"],
  ["--project", "Project"],
  ["--remaining", "Remaining work only"],
  ["--resource-price", "Resource prices"],
  ["--sheet", "Sheet"],
  ["--time-limit", "Search time"],
]);

/** @param {string} flag */
export const labelOf = (flag) => LABELS.get(flag) ?? flag;

/** @param {string} message */
export function inPageWords(message) {
  // Other quoted text is the user's own, and is matched only to be passed over.
  return message.replace(/"(?:[^"\\]|\\.)*"|“[^”]*”|--[a-z-]+/g, (text) => {
    const label = LABELS.get(text.replace(/^"(.*)"$/, "$1"));
    return label ? `“${label}”` : text;
  });
}
