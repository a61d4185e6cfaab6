import { basisOf } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { labelOf } from "../lib/flags.js";
import { Field, fieldGrid } from "../lib/form.js";
import { ALGORITHMS } from "../lib/words.js";

const MANY_ACTIVITIES = 1000;

/**
 * As in `paysched solve --contract`: the user is waiting, and these plans settle early. A search
 * of deliverables has a short default of its own.
 * @param {Instance} instance
 * @returns {Budget | undefined}
 */
function quickBudget({ activities, terms }) {
  if (basisOf(terms).namesWork) return undefined;
  return { timeLimit: activities.length > MANY_ACTIVITIES ? "10s" : "3s" };
}

/** The SolveOptions of a new run. */
export function searchFields() {
  const algorithm = new Field("Method", ["options.algorithm"], {
    choices: ALGORITHMS,
    hint: "Only Automatic can prove a plan best",
  });
  const time = new Field(labelOf("--time-limit"), ["budget.time_limit"], {
    placeholder: "Default",
    hint: "Such as 90 s or 5 min",
  });
  const iterations = new Field("Iteration limit", ["budget.iterations"], {
    placeholder: "Default",
    hint: "Payment sets or contracts to try",
  });
  const seed = new Field("Seed", ["options.seed"], { placeholder: "0", hint: "Of the random choices" });
  const threads = new Field("Threads", ["options.threads"], { placeholder: "All cores" });
  const fields = [algorithm, time, iterations, seed, threads];
  return {
    fields,
    element: h("details", {}, h("summary", {}, "Search settings"), fieldGrid(fields)),
    /** @param {boolean} proposes A proposal has one method. */
    show(proposes) {
      algorithm.element.hidden = proposes;
    },
    /**
     * @param {Instance} instance
     * @returns {SolveOptions}
     */
    read(instance) {
      const budget = { timeLimit: time.duration(), iterations: iterations.whole() };
      const isAutomatic = !algorithm.element.hidden && algorithm.text === "ALGORITHM_AUTO";
      const usual = isAutomatic ? quickBudget(instance) : undefined;
      return {
        algorithm: algorithm.element.hidden ? undefined : algorithm.text,
        budget: time.text || iterations.text ? budget : usual,
        seed: seed.whole()?.toString(),
        threads: threads.whole(),
      };
    },
  };
}
