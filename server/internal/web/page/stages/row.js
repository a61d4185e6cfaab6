import { button, h } from "../lib/dom.js";
import { Field } from "../lib/form.js";
import { Picker } from "./picker.js";

/** @typedef {import("./stage.js").EditedStage} EditedStage */

/** The fields of one stage. */
export class StageRow {
  name = new Field("Stage's name", []);
  amount = new Field("Amount or share", [], { placeholder: "Follows the work" });
  /** For what the stage comes to. */
  outcome = h("div", { class: "outcome" });
  #condition = "";
  #breakdown;

  /**
   * @param {import("../lib/breakdown.js").Breakdown} breakdown
   * @param {{onChange: () => void, onMove: (by: number) => void, onRemove: () => void}} listener
   */
  constructor(breakdown, { onChange, onMove, onRemove }) {
    this.#breakdown = breakdown;
    this.work = new Picker(breakdown, () => {
      this.#suggestName();
      onChange();
    });
    this.fields = [this.name, this.work, this.amount];
    for (const field of [this.name, this.amount]) field.input.addEventListener("change", onChange);
    const tools = h(
      "div",
      { class: "tools" },
      tool("↑", "Move up", () => onMove(-1)),
      tool("↓", "Move down", () => onMove(1)),
      tool("×", "Remove the stage", onRemove),
    );
    this.element = h("li", { class: "stage" }, ...this.fields.map((field) => field.element), tools, this.outcome);
  }

  #suggestName() {
    const [first, ...others] = this.work.named;
    if (!first || others.length > 0 || this.name.text) return;
    this.name.input.value = first.kind === "package" ? this.#breakdown.labelOf(first) : this.#breakdown.nameOf(first);
  }

  /** @returns {EditedStage} */
  get stage() {
    return { name: this.name.text, named: this.work.named, amount: this.amount.text, condition: this.#condition };
  }

  /** @param {EditedStage} stage */
  set stage({ name, named, amount, condition }) {
    this.name.input.value = name;
    this.work.set(named);
    this.work.hint(condition);
    this.amount.input.value = amount;
    this.#condition = condition;
  }

  /** Whether it names any work, without which it is not sent. */
  get isReady() {
    return this.work.named.length > 0;
  }

  /** @param {number | undefined} index Its place in the request, under which the server reports its faults. */
  placeAt(index) {
    // A row that is not sent has no such place, but the page may find fault with it.
    const at = index === undefined ? this.name.input.id : `milestones[${index}]`;
    this.name.paths = [`${at}.name`];
    this.work.paths = [`${at}.activities`, `${at}.events`, `${at}.packages`];
    this.amount.paths = [`${at}.amount`, `${at}.follows_work`];
  }
}

/**
 * @param {string} sign
 * @param {string} label
 * @param {() => void} onclick
 */
function tool(sign, label, onclick) {
  const element = button(sign, onclick, "quiet");
  element.ariaLabel = label;
  element.title = label;
  return element;
}
