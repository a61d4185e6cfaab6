import { TERMS } from "./catalogue.js";
import { h } from "./dom.js";

/**
 * A Rule is named after the field of Terms that sets it.
 * @param {string} rule
 */
export const ruleName = (rule) => TERMS.find(({ sets }) => rule === `RULE_${sets.toUpperCase()}`)?.label ?? rule;

/**
 * For a table's cell, if any rule is missed.
 * @param {RuleMiss[]} misses
 */
export function missedRules(misses, prefix = "") {
  const lines = misses.map(({ rule, description }) =>
    h("small", { class: "error", title: description }, prefix + ruleName(rule)),
  );
  return lines.length > 0 ? h("div", {}, ...lines) : undefined;
}
