import { BASES } from "../lib/catalogue.js";
import { fill, h, pill } from "../lib/dom.js";
import { Field } from "../lib/form.js";

/** @typedef {import("../lib/catalogue.js").Term} Term */

/** @type {Record<string, Record<string, string> | undefined>} By a term's name, or else by its kind. */
const CHOICES = {
  preset: { typical: "A typical contract", "": "The file's terms, or plain defaults" },
  spread_costs: { true: "Evenly over the work", false: "At start and finish" },
  basis: Object.fromEntries(BASES.map(({ id, label }) => [id, label])),
  switch: { false: "No", true: "Yes" },
};

/** A row of the form: what is asked, the value in force, and the field that changes it. */
export class RowField extends Field {
  #inForce = h("div", { class: "in-force" });

  /**
   * @param {string} label
   * @param {string[]} paths
   * @param {{hint: string, example?: string, choices?: Record<string, string>}} options
   */
  constructor(label, paths, { hint, example, choices }) {
    super(label, paths, { hint, placeholder: example && `e.g. ${example}`, choices });
    this.element.className = "field term";
    if (!choices) this.input.before(this.#inForce);
  }

  /**
   * @param {string | undefined} value
   * @param {import("./in-force.js").Origin} [origin] Of a value that the user did not give.
   */
  showInForce(value, origin) {
    const text = value ? h("strong", {}, value) : h("span", { class: "muted" }, "None");
    fill(this.#inForce, text, " ", value && origin && pill(origin.tone, origin.label));
  }
}

/** A field of ContractTerms. */
export class TermField extends RowField {
  /** @param {Term} term */
  constructor(term) {
    const { field, sets, label, help, example, kind } = term;
    super(label, sets ? [field, sets] : [field], { hint: help, example, choices: CHOICES[field] ?? CHOICES[kind] });
    this.term = term;
  }

  /** Only what the user has entered is sent, so that none of the file's own values is rounded on the way. */
  get isGiven() {
    return this.edited && this.text !== "" && !this.element.hidden;
  }

  read() {
    const { field, kind, min, max } = this.term;
    switch (kind) {
      case "count":
        return this.whole();
      case "share":
      case "rate":
        return this.share(100 * (min ?? 0), 100 * (max ?? Number.POSITIVE_INFINITY));
      case "amount":
      case "number":
        return field === "floor" && this.saysNone ? undefined : this.number();
      case "list":
        return this.text.split(",").flatMap((id) => id.trim() || []);
      case "switch":
        return this.text === "true";
      default:
        return this.words();
    }
  }
}
