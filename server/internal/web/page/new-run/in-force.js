// Each term's value in force, and where it came from, as an import reports them.

import { TERMS } from "../lib/catalogue.js";
import { capital, day, exactMoney, number, share } from "../lib/words.js";

/** @typedef {{tone: string, label: string}} Origin */

const FROM_PRESET = " (typical)";
const LOOSENED = { tone: "caution", label: "loosened to fit" };

/**
 * @param {Imported} imported
 * @returns {Map<string, string | undefined>} By the term's name in ContractTerms.
 */
export function valuesInForce({ instance, summary, terms, defaults }) {
  const { calendar, currency, uncertainty } = instance;
  const stored = new Map(terms.map(({ field, value }) => [field, value]));
  const defaulted = new Map(defaults.map(({ term, value }) => [term, capital(value.replace(FROM_PRESET, ""))]));
  /** @type {Record<string, string | undefined>} For the terms that the server's list leaves out. */
  const unlisted = {
    price: exactMoney(summary.contractPrice, currency),
    markup: summary.totalCost > 0 ? share(summary.contractPrice / summary.totalCost - 1) : undefined,
    payments: instance.terms.payments ? number(instance.terms.payments) : undefined,
    pay_at: stored.get("payable_deliverables") ?? "Anywhere",
    max_deliverables: "Default",
    start_date: calendar?.startDate ? day(calendar.startDate) : "",
    contractor_rate: "As the client's",
    floor: "",
    spread: uncertainty?.spread?.toString() ?? "Usual",
    correlation: uncertainty?.correlation?.toString() ?? "Usual",
  };
  return new Map(TERMS.map(({ field, sets }) => [field, stored.get(sets) ?? unlisted[field] ?? defaulted.get(field)]));
}

/**
 * @param {Imported} imported
 * @returns {Map<string, Origin>} By the name of each term that neither the file nor the user gave.
 */
export function originsOf({ instance, defaults, warnings }) {
  const origins = new Map();
  for (const { term, value } of defaults) {
    origins.set(term, { tone: "neutral", label: value.endsWith(FROM_PRESET) ? "typical" : "default" });
  }
  // The advice rests on these two, and no default can be right.
  const noted = new Set(instance.notes.map(({ code }) => code));
  if (noted.has("default.client_return")) origins.set("client_return", { tone: "caution", label: "a guess" });
  if (noted.has("default.markup") && !noted.has("costs_from_price")) {
    origins.set("price", { tone: "caution", label: "a guess from the costs" });
  }
  for (const { code } of warnings) {
    if (code === "fewer_payments") origins.set("payments", LOOSENED);
    if (code.startsWith("loosened_")) origins.set(code.slice("loosened_".length), LOOSENED);
  }
  return origins;
}
