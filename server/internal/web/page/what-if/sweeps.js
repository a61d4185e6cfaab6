import { roundStep, Timeline } from "../lib/timeline.js";
import { count, day, money } from "../lib/words.js";

/**
 * A term that can be swept.
 * @typedef {object} Sweep
 * @property {string} label
 * @property {string} question
 * @property {string} parameter Its SweepParameter.
 * @property {"deadline" | "contractorFloor" | "payments"} term
 * @property {(value: number, instance: Instance, date?: string) => string} nameOf Names one point.
 * @property {(instance: Instance, run: Run) => [from: number, to: number, step: number]} around A range about its present value.
 */

/** @type {Record<string, Sweep>} */
export const SWEEPS = {
  deadline: {
    label: "Deadline",
    question: "What if the deadline moves?",
    parameter: "SWEEP_PARAMETER_DEADLINE",
    term: "deadline",
    nameOf(value, { calendar }, date) {
      const name = `With a deadline of ${new Timeline(calendar).length(value)}`;
      return date ? `${name} (${day(date)})` : name;
    },
    around({ terms: { deadline, valuationTimes } }) {
      const step = Math.max(1, Math.round(deadline / 50));
      // No deadline may lie after the last valuation.
      const latest = Math.min(deadline + 4 * step, valuationTimes.at(-1) ?? Number.POSITIVE_INFINITY);
      return [Math.max(deadline % step, deadline - 4 * step), latest, step];
    },
  },
  floor: {
    label: "Contractor's floor",
    question: "What if the contractor asks for more, or less?",
    parameter: "SWEEP_PARAMETER_FLOOR",
    term: "contractorFloor",
    nameOf: (value, { currency }) => `With a floor of ${money(value, currency)}`,
    around({ terms }, run) {
      // A floor below what the contractor already gets changes nothing.
      const npv = run.progress?.contractorNpv ?? terms.contractorFloor ?? 0;
      const step = roundStep(Math.max(Math.abs(npv) / 100, 0.01));
      const near = Math.floor(npv / step);
      return [(near - 3) * step, (near + 5) * step, step];
    },
  },
  payments: {
    label: "Number of payments",
    question: "What if there are more payments, or fewer?",
    parameter: "SWEEP_PARAMETER_PAYMENTS",
    term: "payments",
    nameOf: (value) => `With ${count(value, "payment")}`,
    around({ terms, activities }) {
      const events = new Set(
        terms.payableEvents.length ? terms.payableEvents : activities.map(({ id, endEvent }) => endEvent || id),
      );
      return [Math.max(1, terms.payments - 3), Math.max(terms.payments, Math.min(terms.payments + 3, events.size)), 1];
    },
  },
};
