import { h, setText } from "../lib/dom.js";
import { money } from "../lib/words.js";
import { peakOf } from "./cash-flow.js";

/**
 * A plan's headline figures.
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @param {Instance} project
 */
export function figuresView(timeline, { currency, notes }) {
  const assumed = notes.some(({ code }) => code === "default.client_return");
  const tiles = {
    client: tile("Client NPV", "client"),
    contractor: tile("Contractor NPV", "contractor"),
    finish: tile("Finish"),
    funding: tile("Peak funding need"),
    exposure: tile("Client's exposure"),
    gap: tile("Longest gap"),
  };
  return {
    element: h("dl", { class: "figures", hidden: true }, ...Object.values(tiles).map(({ element }) => element)),
    /**
     * @param {Plan} plan
     * @param {Evaluation} evaluation
     */
    show(plan, evaluation) {
      const inScale = (/** @type {number} */ x) => money(x, currency, evaluation.contractPrice);
      const peak = peakOf(evaluation);
      tiles.client.set(inScale(plan.clientNpv), assumed ? "A default return, less payments" : "Return less payments");
      tiles.contractor.set(inScale(plan.contractorNpv), "Payments less costs");
      if (plan.finishDate) tiles.finish.set(timeline.moment(plan.finish, plan.finishDate), timeline.length(plan.finish));
      else tiles.finish.set(timeline.length(plan.finish), "From the start");
      tiles.funding.set(
        inScale(plan.peakFunding),
        peak ? `Contractor, at ${timeline.moment(peak.time, peak.date)}` : "The contractor is never out of pocket",
      );
      tiles.exposure.set(inScale(evaluation.exposure), "Most paid ahead of the work");
      tiles.gap.set(timeline.length(plan.longestGap), "Until a payment falls due");
    },
  };
}

/** @param {string} label */
export function tile(label, party = "") {
  const [value, note] = [h("dd", { class: "value" }), h("dd", { class: "muted" })];
  return {
    element: h("div", { class: party }, h("dt", {}, label), value, note),
    /**
     * @param {string} valueText
     * @param {string} noteText
     */
    set(valueText, noteText) {
      setText(value, valueText);
      setText(note, noteText);
    },
  };
}
