// A proposal's contracts, reasons and clauses as tables.

import { button, h, pill, table } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";
import { ruleName } from "../lib/rules.js";
import { capital, signed, signedShare, sum } from "../lib/words.js";

/** @typedef {import("../lib/dom.js").Column<ProposalRow>} Column */

const REFERENCE = "PROPOSAL_KIND_REFERENCE";

/**
 * The contracts side by side.
 * @param {Proposal} proposal
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @param {(row: ProposalRow) => void} pick
 * @param {(row: ProposalRow) => HTMLElement} downloadButton
 */
export function contractTable({ rows, recommended, referencePrice }, timeline, pick, downloadButton) {
  /** @param {number | undefined} x */
  const inScale = (x) => sum(x, referencePrice);

  /** @param {ProposalRow} row */
  function nameCell(row) {
    const misses = missesOf(row);
    const remark = misses.length ? `Misses: ${misses.map(({ rule }) => ruleName(rule).toLowerCase()).join(", ")}` : row.remark;
    return h(
      "div",
      {},
      button(row.name, () => pick(row), "link"),
      " ",
      row.kind === recommended && pill("good", "Recommended"),
      row.tied && pill("neutral", "Tie"),
      h("small", { class: misses.length ? "error" : "muted" }, capital(inPageWords(remark))),
    );
  }

  /** @param {ProposalRow} row */
  function gainCell({ kind, gain, gainStandardError, simulation }) {
    if (kind === REFERENCE) return h("span", { class: "muted" }, "Reference");
    if (!simulation) return "–";
    const title = `Standard error ${inScale(gainStandardError)}`;
    return h("span", { title }, `${signed(gain, referencePrice)} (${signedShare(gain / referencePrice)})`);
  }

  /** @param {ProposalRow} row */
  const finishCell = ({ simulation }) => simulation && timeline.moment(simulation.finish.p80, simulation.finish.dates?.p80);

  /** @type {Column[]} */
  const columns = [
    { title: "Way to pay", kind: "text lead", cell: nameCell },
    { title: "Client's gain", kind: "number fair sum", cell: gainCell },
    { title: "Break-even price", kind: "number", cell: (row) => inScale(row.price || undefined) },
    { title: "Finish (P80)", kind: "number", cell: finishCell },
    { title: "Contractor's peak funding", kind: "number", cell: (row) => inScale(row.simulation?.peakFunding.mean) },
    { title: "Client's exposure", kind: "number", cell: (row) => inScale(row.simulation?.exposure.mean) },
    { title: "Contract", kind: "number", cell: (row) => row.result?.plan && downloadButton(row) },
  ];
  return table("contracts comparison stacked", columns, rows);
}

/** @param {ProposalRow} row */
export function missesOf({ result }) {
  const plan = result?.plan ?? result?.closestPlan;
  return plan?.ruleMisses ?? [];
}

/**
 * Where each gain comes from, and what it would be under other assumptions.
 * @param {Proposal} proposal
 */
export function reasonTable({ rows, referencePrice }) {
  /**
   * @param {string} title
   * @param {(row: ProposalRow) => number | undefined} read
   * @returns {Column}
   */
  const gain = (title, read, kind = "number") => ({ title, kind, cell: (row) => signed(read(row), referencePrice) });
  /** @type {Column[]} */
  const columns = [
    { title: "Way to pay", kind: "text lead", cell: ({ name }) => name },
    gain("From cheaper money", (row) => row.gainParts?.cheaperMoney),
    gain("From work that moves", (row) => row.gainParts?.movedWork),
    gain("From the finish", (row) => row.gainParts?.finish),
    gain("Gain", (row) => row.gain, "number fair sum"),
    gain("On the planner's dates", (row) => row.gainOnPlannedDates),
  ];
  if (rows.some(({ gainAtLowSpread }) => gainAtLowSpread !== undefined)) {
    columns.push(gain("At a low spread", (row) => row.gainAtLowSpread));
    columns.push(gain("At a high spread", (row) => row.gainAtHighSpread));
  }
  const others = rows.filter(({ kind, simulation }) => kind !== REFERENCE && simulation);
  return others.length > 0 && table("reasons stacked", columns, others);
}

/** @param {Proposal} proposal */
export function clauseTable({ clauses, referencePrice }) {
  /** @type {import("../lib/dom.js").Column<ClausePrice>[]} */
  const columns = [
    { title: "Change", kind: "text lead", cell: ({ change }) => change },
    { title: "Break-even price", kind: "number", cell: ({ priceChange }) => signed(priceChange, referencePrice) },
    { title: "Client's gain", kind: "number fair sum", cell: ({ gainChange }) => signed(gainChange, referencePrice) },
    { title: "Client's exposure", kind: "number", cell: ({ exposureChange }) => signed(exposureChange, referencePrice) },
  ];
  if (clauses.some(({ missedRules }) => missedRules.length > 0)) {
    columns.push({ title: "Would miss", kind: "error", cell: ({ missedRules }) => missedRules.map(ruleName).join(", ") });
  }
  return clauses.length > 0 && table("clauses stacked", columns, clauses);
}
