// How the server read a table's columns, and the field that makes it read them another way.

import { isolated } from "./bidi.js";
import { bullets, h, scroller, table } from "./dom.js";
import { inPageWords, labelOf } from "./flags.js";
import { Field } from "./form.js";
import { capital } from "./words.js";

/** @type {Record<string, string | undefined>} */
const TABLES = { schedule: "The schedule", costs: "The cost table", draft: "The draft", durations: "The durations" };

/** ImportOptions.columns. */
export class ColumnsField extends Field {
  /** @param {string} hint */
  constructor(hint) {
    super(labelOf("--column"), ["options.columns"], { placeholder: "Detect", hint });
  }

  read() {
    return Object.fromEntries(this.pairs());
  }

  /**
   * The columns that were taken, each of which can be changed for another, and those that were left.
   * @param {TableReading} reading
   */
  readout(reading) {
    const { taken, left, remarks } = reading;
    const title = `${TABLES[reading.table] ?? reading.table}'s columns`.replace("s's", "s'");
    /** @type {import("./dom.js").Column<ColumnReading>[]} */
    const columns = [
      { title: "Read as", cell: ({ field }) => inWords(field) },
      { title: "Column", cell: (column) => this.#chooser(reading, column) },
    ];
    if (taken.some(({ meaning }) => meaning)) columns.push({ title: "Understood", kind: "text", cell: ({ meaning }) => meaning });
    return h(
      "div",
      { class: "readout" },
      h("h3", {}, title),
      scroller(title, table("columns", columns, taken)),
      h("p", { class: "muted" }, left.length ? `Not used: ${left.map(isolated).join(", ")}.` : "Every column was used."),
      remarks.length > 0 && bullets(remarks.map(inPageWords).map(capital)),
    );
  }

  /**
   * @param {TableReading} reading
   * @param {ColumnReading} column
   */
  #chooser({ table, taken, left }, { field, heading }) {
    const headings = new Set([...taken.map((other) => other.heading), ...left]);
    const options = [...headings].map((value) => h("option", { value, selected: value === heading }, isolated(value)));
    const select = h("select", { "aria-label": `${inWords(field)} column` }, ...options, h("option", { value: "none" }, "None"));
    select.addEventListener("change", () => this.#set(table === "schedule" ? field : `${table}.${field}`, select.value));
    return select;
  }

  /**
   * @param {string} field
   * @param {string} heading
   */
  #set(field, heading) {
    const others = this.text.split(";").filter((entry) => entry.trim() && entry.split("=")[0].trim() !== field);
    this.input.value = [...others.map((entry) => entry.trim()), `${field}=${heading}`].join("; ");
    this.input.dispatchEvent(new Event("change"));
  }
}

/** @param {string} field */
const inWords = (field) => capital(field.replaceAll("_", " "));
