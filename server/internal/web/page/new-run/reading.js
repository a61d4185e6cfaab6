import { h } from "../lib/dom.js";
import { Field, fieldGrid } from "../lib/form.js";
import { base64Of } from "./source.js";

/** The ImportOptions of a file, which most files never need. */
export function readingFields() {
  const project = new Field("Project", ["options.project"], { hint: "In a file that holds several" });
  const sheet = new Field("Sheet", ["options.sheet"], { placeholder: "Detect" });
  const encoding = new Field("Text encoding", ["options.encoding"], { placeholder: "Detect", hint: "Such as windows-1251" });
  const period = new Field("Period", ["options.period"], {
    choices: { PERIOD_UNIT_UNSPECIFIED: "Working day", PERIOD_UNIT_HOUR: "Working hour" },
  });
  const separator = new Field("Decimal separator", ["options.decimal_separator"], {
    choices: { "": "Detect", ".": "Point", ",": "Comma" },
  });
  const columns = new Field("Columns", ["options.columns"], {
    placeholder: "Detect",
    hint: "Such as duration=Days; cost=Budget",
  });
  const dayRate = new Field("Cost per working day", ["day_rate"], { hint: "Of each activity, for a file without costs" });
  const prices = new Field("Resource prices", ["options.resource_prices"], { hint: "Such as R1=400; R2=250" });
  const hours = new Field("Hours in a day", ["options.hours_per_day"], { placeholder: "8", hint: "For tables" });
  const costs = new Field("Cost table", ["options.cost_table"], { type: "file", hint: "CSV or Excel, with id and cost columns" });
  const fields = [project, sheet, encoding, separator, columns, period, hours, dayRate, prices, costs];

  return {
    fields,
    project,
    dayRate,
    element: h("details", {}, h("summary", {}, "How to read the file"), fieldGrid(fields)),
    async read() {
      const costTable = /** @type {HTMLInputElement} */ (costs.input).files?.[0];
      const resourcePrices = Object.fromEntries(pairsIn(prices).map(([name, price]) => [name, prices.number(price)]));
      if (dayRate.text) resourcePrices.day = dayRate.number();
      return {
        project: project.text,
        sheet: sheet.text,
        encoding: encoding.text,
        period: period.text,
        decimalSeparator: separator.text,
        columns: Object.fromEntries(pairsIn(columns)),
        resourcePrices,
        hoursPerDay: hours.number(),
        costTable: costTable && (await base64Of(costTable)),
      };
    },
  };
}

/** @param {Field} field */
function pairsIn(field) {
  const entries = field.text.split(";").filter((entry) => entry.trim());
  return entries.map((entry) => {
    const [, name, value] = /^([^=]+)=(.+)$/.exec(entry.trim()) ?? [];
    if (!value) throw field.refusal("Write each as name=value, with semicolons between them");
    return [name.trim(), value.trim()];
  });
}
