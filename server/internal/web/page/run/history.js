import { panel, steps } from "../lib/charts.js";
import { h } from "../lib/dom.js";
import { clock, money, seconds } from "../lib/words.js";

/** @typedef {{x: number, y: number | null}} Point */

const MOST_POINTS = 2000;

/** One value over the time of a search. Only its changes are kept. */
class Trace {
  /** @type {Point[]} */
  #changes = [];

  /**
   * @param {number} x
   * @param {number | null} y
   */
  record(x, y = null) {
    if (y === (this.#changes.at(-1)?.y ?? null)) return;
    if (this.#changes.length >= MOST_POINTS) this.#changes = this.#changes.filter((_, i) => i % 2 === 0);
    this.#changes.push({ x, y });
  }

  /** @param {number} now */
  until(now) {
    return [...this.#changes, { x: now, y: this.#changes.at(-1)?.y ?? null }];
  }
}

/**
 * Both NPVs and the bound as a search advances.
 * @param {string} currency
 * @param {AbortSignal} signal
 */
export function historyView(currency, signal) {
  const traces = { client: new Trace(), bound: new Trace(), contractor: new Trace() };
  let now = 0;

  /**
   * @param {string} party
   * @param {string} title
   * @param {string} caption
   * @param {import("../lib/charts.js").Series[]} others
   */
  function npvPanel(party, title, caption, ...others) {
    /** @type {import("../lib/charts.js").Series} */
    const npv = {
      ...steps(title, party),
      pointRadius: ({ dataIndex, dataset }) => (dataIndex === dataset.data.length - 1 ? 4 : 0),
    };
    return panel(
      {
        party,
        title,
        caption,
        series: [npv, ...others],
        x: {
          min: 0,
          bounds: "data",
          ticks: { maxTicksLimit: 6, includeBounds: false, callback: (value) => clock(Number(value)) },
        },
        heading: ({ x }) => `After ${clock(x)}`,
        describe: ({ y }, series) => `${series.label}: ${money(Number(y), currency)}`,
      },
      signal,
    );
  }

  const bound = { ...steps("Bound", "muted"), borderDash: [5, 4], borderWidth: 1.5 };
  const client = npvPanel("client", "Client NPV", "best so far", bound);
  const contractor = npvPanel("contractor", "Contractor NPV", "under the same plan");
  const boundKey = h("span", { class: "muted", hidden: true }, ", and its bound (dashed)");
  client.element.querySelector("figcaption")?.append(boundKey);
  const element = h("div", { class: "pair", hidden: true }, client.element, contractor.element);
  return {
    element,
    /** @param {Progress} progress */
    record(progress) {
      // After a crash a run goes on from its checkpoint, a little earlier on the clock.
      now = Math.max(now, seconds(progress.elapsed));
      traces.client.record(now, progress.clientNpv);
      traces.bound.record(now, progress.clientBound);
      traces.contractor.record(now, progress.contractorNpv);
      if (progress.clientBound !== undefined) boundKey.hidden = false;
      if (progress.clientNpv !== undefined) element.hidden = false;
    },
    draw() {
      client.draw(traces.client.until(now), traces.bound.until(now));
      contractor.draw(traces.contractor.until(now));
    },
  };
}
