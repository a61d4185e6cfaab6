import { ColumnsField } from "../lib/columns.js";
import { fill, h, setText } from "../lib/dom.js";
import { base64Of } from "../lib/files.js";
import { labelOf } from "../lib/flags.js";
import { Field, fieldGrid } from "../lib/form.js";
import { count, number } from "../lib/words.js";

/** The ImportOptions of a file, which most files never need. */
export function readingFields() {
  const project = new Field(labelOf("--project"), ["options.project"], { hint: "In a file that holds several" });
  const sheet = new Field(labelOf("--sheet"), ["options.sheet"], { placeholder: "Detect" });
  const encoding = new Field(labelOf("--encoding"), ["options.encoding"], {
    placeholder: "Detect",
    hint: "Such as windows-1251",
  });
  const period = new Field(labelOf("--period"), ["options.period"], {
    choices: { PERIOD_UNIT_UNSPECIFIED: "Working day", PERIOD_UNIT_HOUR: "Working hour" },
  });
  const separator = new Field(labelOf("--decimal-separator"), ["options.decimal_separator"], {
    choices: { "": "Detect", ".": "Point", ",": "Comma" },
  });
  const columns = new ColumnsField("Such as duration=Days; cost=Total; draft.amount=Net");
  const dayRate = new Field(labelOf("--cost-per-day"), ["day_rate"], { hint: "Of each activity, for a file without costs" });
  const prices = new Field(labelOf("--resource-price"), ["options.resource_prices"], { hint: "Such as R1=400; R2=250" });
  const hours = new Field(labelOf("--hours-per-day"), ["options.hours_per_day"], { placeholder: "8", hint: "For tables" });
  const costs = new Field(labelOf("--costs"), ["options.cost_table"], {
    type: "file",
    hint: "CSV or Excel, with id and cost columns",
  });
  const week = new Field(labelOf("--days-per-week"), ["options.days_per_week"], {
    choices: { 0: "Detect", 5: "5", 6: "6", 7: "7" },
    hint: "Working days, for tables",
  });
  const dates = new Field(labelOf("--ignore-dates"), ["options.ignore_dates"], {
    choices: { "": "No", yes: "Yes, keep links only" },
    hint: "Constraints, manual tasks and levelling",
  });
  const work = new Field(labelOf("--remaining"), ["options.remaining"], {
    choices: { "": "No, the whole project", yes: "Yes" },
    hint: "Plans from the data date on",
  });
  const fields = [project, work, dates, period, sheet, encoding, separator, columns, hours, week, dayRate, prices, costs];
  const tally = h("span", { class: "muted" });
  const summary = h("summary", {}, "How to read the file", tally);
  const readouts = h("div", { class: "pair", hidden: true });

  return {
    fields,
    project,
    columns,
    element: h("details", {}, summary, h("div", { class: "stack" }, readouts, fieldGrid(fields))),
    /** @param {TableReading[]} tables */
    show(tables) {
      const own = tables.filter(({ table }) => table !== "draft");
      const [taken, left] = [own.flatMap((table) => table.taken), own.flatMap((table) => table.left)];
      const focused = readouts.querySelector(":focus")?.ariaLabel;
      setText(tally, own.length ? ` · ${count(taken.length, "column")} taken, ${number(left.length)} left` : "");
      fill(readouts, ...own.map((reading) => columns.readout(reading)));
      readouts.hidden = own.length === 0;
      [...readouts.querySelectorAll("select")].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
    },
    async read() {
      const resourcePrices = Object.fromEntries(prices.pairs().map(([name, price]) => [name, prices.number(price)]));
      if (dayRate.text) resourcePrices.day = dayRate.number();
      return {
        project: project.text,
        sheet: sheet.text,
        encoding: encoding.text,
        period: period.text,
        decimalSeparator: separator.text,
        columns: columns.read(),
        resourcePrices,
        hoursPerDay: hours.number(),
        daysPerWeek: week.whole(),
        ignoreDates: Boolean(dates.text),
        remaining: Boolean(work.text),
        costTable: costs.file && (await base64Of(costs.file)),
      };
    },
  };
}
