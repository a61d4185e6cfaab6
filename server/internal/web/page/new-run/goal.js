import { BASES } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { labelOf } from "../lib/flags.js";
import { number } from "../lib/words.js";
import { RowField } from "./term-field.js";

/** @typedef {ReturnType<typeof goalFields>} Goal */

const DEFAULT_MAX_ADVANCE = 0.1;
const PROPOSED_BASES = BASES.filter(({ namesWork, drafted, valued }) => namesWork || drafted || valued);

/** @param {number} x */
const percent = (x) => `${number(100 * x, 6)}%`;

/**
 * Whether a run is to propose the contract or to solve at a fixed price, and a proposal's options.
 * @param {() => void} onChange
 */
export function goalFields(onChange) {
  const propose = h("input", { type: "radio", name: "goal", checked: true, onchange: onChange });
  const solve = h("input", { type: "radio", name: "goal", onchange: onChange });
  const ways = new RowField("Ways to pay", ["proposal_options.basis"], {
    hint: "Choose one if the client must pay that way.",
    choices: { "": "Whichever is best", ...Object.fromEntries(PROPOSED_BASES.map(({ id, label }) => [id, label])) },
  });
  const advance = new RowField(labelOf("--max-advance"), ["max_advance"], {
    hint: "The most that the client would pay at the start, as a share of the price.",
    example: "5%",
  });
  for (const { input } of [ways, advance]) input.addEventListener("change", onChange);

  return {
    ways,
    advance,
    element: h(
      "div",
      { class: "goals", role: "radiogroup", "aria-label": "What to find" },
      choice(propose, "Propose the contract", "Before the tender: prices each way to pay, allowing for late work."),
      choice(solve, "Solve at a fixed price", "The client's best payments on one basis, if all goes as planned."),
    ),
    get proposes() {
      return propose.checked;
    },
    /** @param {ProposalOptions | undefined} options Nothing means a fixed price. */
    set(options) {
      (options ? propose : solve).checked = true;
      ways.suggest(PROPOSED_BASES.find(({ id }) => id === options?.basis)?.id ?? "");
      const most = options?.maxAdvance ?? DEFAULT_MAX_ADVANCE;
      advance.suggest(most === DEFAULT_MAX_ADVANCE ? "" : percent(most));
    },
    /** @returns {ProposalOptions | undefined} */
    read: () => (propose.checked ? { basis: ways.text || undefined, maxAdvance: advance.share(0, 100) } : undefined),
    showInForce() {
      const given = propose.checked ? advance.share(0, 100) : undefined;
      advance.showInForce(
        percent(given ?? DEFAULT_MAX_ADVANCE),
        given === undefined ? { tone: "neutral", label: "default" } : undefined,
      );
    },
  };
}

/**
 * @param {HTMLInputElement} input
 * @param {string} title
 * @param {string} about
 */
function choice(input, title, about) {
  return h("label", { class: "choice" }, input, h("strong", {}, title), h("small", { class: "muted" }, about));
}
