import { button, h } from "../lib/dom.js";
import { Field } from "../lib/form.js";
import { StageRow } from "./row.js";
import { blankStage } from "./stage.js";

/** @typedef {import("./stage.js").EditedStage} EditedStage */

/**
 * The stages at one moment, and the row that the edit before it concerned.
 * @typedef {{stages: EditedStage[], at: number}} Version
 */

/** Stages that can be added, changed, moved and removed, with undo. */
export class StageList {
  /** @type {StageRow[]} */
  rows = [];
  /** @type {Version[]} */
  #versions = [{ stages: [], at: 0 }];
  #current = 0;
  #list = h("ol", { class: "stages" });
  #add = button("Add a stage", () => this.#addBlank());
  #undo = button("Undo", () => this.#travel(-1));
  #redo = button("Redo", () => this.#travel(1));
  #breakdown;
  #onChange;

  /**
   * @param {import("../lib/breakdown.js").Breakdown} breakdown
   * @param {(at: number) => void} onChange Gets the index of the row concerned, which may be one past the last.
   * @param {HTMLElement} [final] Stands under the stages.
   */
  constructor(breakdown, onChange, final) {
    this.#breakdown = breakdown;
    this.#onChange = onChange;
    /** Takes the faults that belong to no one field. */
    this.whole = new Field("Stages", ["milestones"]);
    this.actions = h("div", { class: "actions" }, this.#add, this.#undo, this.#redo);
    this.whole.element.replaceChildren(...this.whole.element.querySelectorAll(".error"), this.actions);
    this.element = h(
      "div",
      { class: "stage-list", role: "group", "aria-label": "Stages" },
      this.#list,
      final,
      this.whole.element,
    );
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.#showWhatCanBeUndone();
  }

  get stages() {
    return this.rows.map((row) => row.stage);
  }

  get fields() {
    return [...this.rows.flatMap((row) => row.fields), this.whole];
  }

  /**
   * Starts afresh, with nothing to undo.
   * @param {EditedStage[]} stages
   */
  reset(stages) {
    this.#draw(stages);
    this.#versions = [{ stages: this.stages, at: 0 }];
    this.#current = 0;
    this.#showWhatCanBeUndone();
  }

  /** The rows to send, each told its place in the request. */
  readyRows() {
    const ready = this.rows.filter((row) => row.isReady);
    for (const row of this.rows) row.placeAt(row.isReady ? ready.indexOf(row) : undefined);
    return ready;
  }

  /**
   * Puts the same rows in another order.
   * @param {StageRow[]} rows
   * @param {StageRow} moved
   */
  reorder(rows, moved) {
    const focused = document.activeElement;
    this.rows = rows;
    this.#list.append(...rows.map((row) => row.element));
    if (focused instanceof HTMLElement) focused.focus();
    this.#record(rows.indexOf(moved));
  }

  /**
   * Keeps the rows that there are, so that the focus stays where it is.
   * @param {EditedStage[]} stages
   */
  #draw(stages) {
    for (const row of this.rows.splice(stages.length)) row.element.remove();
    for (const [i, stage] of stages.entries()) {
      const row = this.rows[i] ?? this.#appendRow();
      row.stage = stage;
    }
  }

  #appendRow() {
    /** @type {StageRow} */
    const row = new StageRow(this.#breakdown, {
      onChange: () => this.#record(this.rows.indexOf(row)),
      onMove: (by) => this.#move(row, by),
      onRemove: () => this.#remove(row),
    });
    this.rows.push(row);
    this.#list.append(row.element);
    return row;
  }

  #addBlank() {
    const row = this.#appendRow();
    row.stage = blankStage();
    row.work.input.focus();
    this.#record(this.rows.length - 1);
  }

  /**
   * @param {StageRow} row
   * @param {number} by
   */
  #move(row, by) {
    const from = this.rows.indexOf(row);
    const other = this.rows[from + by];
    if (other) this.reorder(this.rows.with(from, other).with(from + by, row), row);
  }

  /** @param {StageRow} row */
  #remove(row) {
    const at = this.rows.indexOf(row);
    this.rows.splice(at, 1);
    row.element.remove();
    this.#focus(at);
    this.#record(at);
  }

  /** @param {number} at */
  #focus(at) {
    const next = this.rows[at]?.name.input ?? this.#add;
    next.focus();
  }

  #hasUnrecordedEdit() {
    return JSON.stringify(this.stages) !== JSON.stringify(this.#versions[this.#current].stages);
  }

  /** @param {number} at */
  #record(at) {
    if (!this.#hasUnrecordedEdit()) return;
    this.#versions = [...this.#versions.slice(0, this.#current + 1), { stages: this.stages, at }];
    this.#current++;
    this.#showWhatCanBeUndone();
    this.#onChange(at);
  }

  /** @param {-1 | 1} by */
  #travel(by) {
    const target = this.#versions[this.#current + by];
    if (!target) return;
    const { at } = by < 0 ? this.#versions[this.#current] : target;
    this.#current += by;
    this.#draw(target.stages);
    this.#showWhatCanBeUndone();
    if (!this.element.querySelector(":focus:enabled")) this.#focus(at);
    this.#onChange(at);
  }

  #showWhatCanBeUndone() {
    this.#undo.disabled = this.#current === 0;
    this.#redo.disabled = this.#current === this.#versions.length - 1;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    // Text that is still being typed is the browser's to undo.
    const searching = this.rows.some(({ work }) => work.input === event.target && work.text);
    if (searching || this.#hasUnrecordedEdit()) return;
    event.preventDefault();
    this.#travel(key === "y" || event.shiftKey ? 1 : -1);
  }
}
