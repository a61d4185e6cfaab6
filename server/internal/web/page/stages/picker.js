import { keyOf } from "../lib/breakdown.js";
import { button, fill, h } from "../lib/dom.js";
import { Field } from "../lib/form.js";
import { count, number } from "../lib/words.js";

/** @typedef {import("../lib/breakdown.js").Deliverable} Deliverable */

const MOST_OPTIONS = 30;
const CHIPS_AT_FIRST = 6;

/** The work that a stage names, and a search of the work breakdown that adds to it. It is an ARIA combobox. */
export class Picker extends Field {
  /** @type {Deliverable[]} */
  named = [];
  /** @type {Deliverable[]} */
  #found = [];
  #active = 0;
  #showsAll = false;
  #chips = h("ul", { class: "chips" });
  #options = h("ul", { class: "options", role: "listbox", "aria-label": "Packages and activities", tabindex: -1, hidden: true });
  #breakdown;
  #onChange;

  /**
   * @param {import("../lib/breakdown.js").Breakdown} breakdown
   * @param {() => void} onChange
   */
  constructor(breakdown, onChange) {
    super("Due when complete", [], { placeholder: "Find work to add" });
    this.#breakdown = breakdown;
    this.#onChange = onChange;
    const { input } = this;
    this.element.classList.add("picker");
    this.#options.id = `${input.id}-options`;
    input.role = "combobox";
    input.ariaAutoComplete = "list";
    input.ariaExpanded = "false";
    input.setAttribute("aria-controls", this.#options.id);
    input.before(this.#chips);
    input.after(h("div", { class: "anchor" }, this.#options));
    input.addEventListener("input", () => this.#search());
    input.addEventListener("click", () => this.#search());
    input.addEventListener("blur", () => this.#close());
    input.addEventListener("keydown", (event) => this.#onKey(/** @type {KeyboardEvent} */ (event)));
    // A press on the list must leave the focus in the field, or the list would close before the click.
    this.#options.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** @param {Deliverable[]} named */
  set(named) {
    this.named = named;
    const shown = this.#showsAll ? named : named.slice(0, CHIPS_AT_FIRST);
    const rest = named.length - shown.length;
    const more =
      rest > 0 &&
      h(
        "li",
        { class: "more" },
        button(`and ${number(rest)} more`, () => this.#showAll(), "link"),
      );
    fill(this.#chips, ...shown.map((deliverable) => this.#chip(deliverable)), more);
  }

  #showAll() {
    this.#showsAll = true;
    this.set(this.named);
    this.#chips.querySelectorAll("button")[CHIPS_AT_FIRST].focus();
  }

  /** @param {Deliverable} deliverable */
  #chip(deliverable) {
    const label = this.#breakdown.labelOf(deliverable);
    const onclick = () => {
      this.set(this.named.filter((other) => other !== deliverable));
      this.input.focus();
      this.#onChange();
    };
    const remove = h("button", { type: "button", "aria-label": `Remove ${label}`, onclick }, "×");
    return h("li", { class: deliverable.kind, title: this.#breakdown.placeOf(deliverable) }, h("span", {}, label), remove);
  }

  #search() {
    const taken = new Set(this.named.map(keyOf));
    const found = this.#breakdown.find(this.text).filter((deliverable) => !taken.has(keyOf(deliverable)));
    this.#found = found.slice(0, MOST_OPTIONS);
    const rest = found.length - this.#found.length;
    const remark = found.length === 0 ? "Nothing has these words" : rest > 0 && `${number(rest)} more: type to narrow the list`;
    const options = this.#found.map((deliverable, i) => this.#option(deliverable, i));
    fill(this.#options, ...options, remark && h("li", { class: "muted", role: "presentation" }, remark));
    this.#options.hidden = false;
    this.input.ariaExpanded = "true";
    this.#activate(0);
  }

  /**
   * @param {Deliverable} deliverable
   * @param {number} index
   */
  #option(deliverable, index) {
    const isPackage = deliverable.kind === "package";
    const size = isPackage && `Package of ${count(this.#breakdown.sizeOf(deliverable.id), "activity", "activities")}`;
    const about = [size, this.#breakdown.placeOf(deliverable)].filter(Boolean).join(" in ");
    return h(
      "li",
      { id: `${this.#options.id}-${index}`, role: "option", class: deliverable.kind, onclick: () => this.#take(deliverable) },
      h("span", {}, this.#breakdown.labelOf(deliverable)),
      h("small", { class: "muted" }, about),
    );
  }

  /** @param {number} index */
  #activate(index) {
    const options = [...this.#options.querySelectorAll("[role=option]")];
    this.#active = Math.max(0, Math.min(index, options.length - 1));
    for (const [i, option] of options.entries()) option.ariaSelected = String(i === this.#active);
    const active = options.at(this.#active);
    this.input.setAttribute("aria-activedescendant", active?.id ?? "");
    active?.scrollIntoView({ block: "nearest" });
  }

  #close() {
    this.#options.hidden = true;
    this.input.ariaExpanded = "false";
    this.input.removeAttribute("aria-activedescendant");
    fill(this.#options);
  }

  /** @param {Deliverable} deliverable */
  #take(deliverable) {
    this.input.value = "";
    this.#close();
    // The new chip must not vanish behind "and more".
    this.#showsAll ||= this.named.length >= CHIPS_AT_FIRST;
    this.set([...this.named, deliverable]);
    this.#onChange();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const open = !this.#options.hidden;
    const chosen = this.#found.at(this.#active);
    switch (event.key) {
      case "ArrowDown":
        if (open) this.#activate(this.#active + 1);
        else this.#search();
        break;
      case "ArrowUp":
        if (open) this.#activate(this.#active - 1);
        break;
      case "Enter":
        if (open && chosen) this.#take(chosen);
        break;
      case "Escape":
        this.#close();
        break;
      default:
        return;
    }
    event.preventDefault();
  }
}
