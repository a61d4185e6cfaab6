import { stream } from "../lib/api.js";
import { clientChooses } from "../lib/catalogue.js";
import { colour, moneyTick, panel } from "../lib/charts.js";
import { card, fill, h, scroller, table } from "../lib/dom.js";
import { Field, stoppableForm } from "../lib/form.js";
import { outcomeLabel, outcomePill } from "../lib/outcome.js";
import { Timeline } from "../lib/timeline.js";
import { money, number } from "../lib/words.js";
import { pickable, pickColumn, planColumns, searchTimeField, studyMemory } from "./study.js";

const MOST_POINTS = 1000;

/**
 * Both parties' NPV at each value of one term.
 * @param {import("./sweeps.js").Sweep} sweep
 * @param {import("./view.js").Study} study
 */
export function sweepView(sweep, { run, instance, pick, signal }) {
  const { currency } = instance;
  const isMoney = sweep.term === "contractorFloor";
  const timeline = new Timeline(instance.calendar);
  const isDated = sweep.term === "deadline" && timeline.dated;
  const unit = sweep.term === "deadline" ? timeline.units : isMoney ? currency : "";
  const axisTitle = unit ? `${sweep.label} (${unit})` : sweep.label;
  const range = [new Field("From", ["from"]), new Field("To", ["to", "values"]), new Field("Step", ["step"])];
  const time = searchTimeField("5 s", "Search time a point");
  const fields = [...range, time];
  for (const [i, value] of sweep.around(instance, run).entries()) range[i].suggest(number(value, 2));
  /** @type {ReturnType<typeof studyMemory<SweepPoint[]>>} */
  const memory = studyMemory(run, sweep.term, fields);
  let points = memory.answer ?? [];
  let picked = -1;
  const chosen = clientChooses(instance.terms);
  /** @param {number} value */
  const pointAt = (value) => points.find((point) => point.value === value);

  /**
   * @param {"client" | "contractor"} party
   * @param {string} title
   */
  function npvPanel(party, title) {
    const isProven = (/** @type {number} */ i) => points[i]?.result.status === "STATUS_OPTIMAL";
    const npv = pickable(title, party, isProven, (i) => i === picked);
    const borderColor = (/** @type {{dataIndex: number}} */ { dataIndex }) =>
      colour(points[dataIndex]?.result.status.endsWith("_INFEASIBLE") ? "bad" : "muted")();
    /** @type {import("../lib/charts.js").Series} */
    const planless = {
      data: [],
      yAxisID: "foot",
      showLine: false,
      pointStyle: "crossRot",
      pointRadius: 6,
      pointHoverRadius: 8,
      pointHitRadius: 8,
      borderColor,
    };
    const chart = panel(
      {
        party,
        title,
        caption: "",
        series: [npv, { ...planless, pointBorderWidth: 2 }],
        x: {
          grace: "4%",
          title: { display: true, text: axisTitle },
          ticks: isMoney ? { callback: moneyTick } : { precision: 0, maxTicksLimit: 11 },
        },
        heading: ({ x }) => sweep.nameOf(x, instance, pointAt(x)?.date),
        describe({ x, y }, series) {
          const outcome = points.flatMap(({ value, result }) => (value === x ? outcomeLabel(result, chosen) : [])).join();
          return series === npv ? `${money(Number(y), currency)} · ${outcome}` : outcome;
        },
        onPick,
      },
      signal,
    );
    const draw = () =>
      chart.draw(
        points.map(({ value, result }) => ({ x: value, y: result.plan?.[`${party}Npv`] ?? null })),
        points.map(({ value, result }) => ({ x: value, y: result.plan ? null : 0 })),
      );
    return { element: chart.element, draw };
  }

  const panels = [npvPanel("client", "Client NPV"), npvPanel("contractor", "Contractor NPV")];
  const rows = scroller("Points");
  const key = h(
    "p",
    { class: "muted" },
    `Click a point to see its plan. A filled point is ${chosen ? "proven best" : "a proven response"}, a hollow one is not, and a cross has no plan.`,
  );
  const answer = h("div", { class: "stack" }, h("div", { class: "pair" }, ...panels.map(({ element }) => element)), key, rows);

  /** @param {number} index */
  function onPick(index) {
    picked = index;
    const { value, date, result } = points[index];
    const varied = { ...instance, terms: { ...instance.terms, [sweep.term]: value } };
    pick({ title: sweep.nameOf(value, instance, date), instance: varied, result });
    draw();
  }

  function draw() {
    answer.hidden = points.length === 0;
    for (const chart of panels) chart.draw();
    const planOf = (/** @type {SweepPoint} */ { result }) => result.plan;
    /** @type {import("../lib/dom.js").Column<SweepPoint>[]} */
    const columns = [
      { title: axisTitle, cell: ({ value }) => number(value, 2) + (value === instance.terms[sweep.term] ? " (now)" : "") },
      { title: "Outcome", cell: ({ result }) => outcomePill(result, chosen) },
      ...planColumns(planOf, timeline),
      pickColumn(planOf, onPick),
    ];
    if (isDated) columns.splice(1, 0, { title: "Date", cell: ({ value, date }) => timeline.moment(value, date) });
    fill(rows, table("points stacked", columns, points));
    rows.querySelector("tbody")?.rows[picked]?.classList.add("picked");
  }

  function values() {
    const [from, to, step] = range.map((field) => {
      const value = isMoney ? field.number() : field.whole();
      if (value === undefined) throw field.refusal("Enter a number");
      return value;
    });
    if (to < from) throw range[1].refusal("Must not be below From");
    if (step <= 0) throw range[2].refusal("Must be above 0");
    const length = Math.floor((to - from) / step + 1e-9) + 1;
    if (length > MOST_POINTS) throw range[2].refusal(`This gives ${number(length)} points; the most is ${number(MOST_POINTS)}`);
    return Array.from({ length }, (_, i) => Number((from + i * step).toPrecision(14)));
  }

  /** @type {import("../lib/form.js").Work} */
  async function work(signal, report) {
    const body = { instance, parameter: sweep.parameter, values: values(), options: { budget: { timeLimit: time.duration() } } };
    const reportNext = () => report(`Solving point ${Math.min(points.length + 1, body.values.length)} of ${body.values.length}…`);
    [points, picked] = [[], -1];
    pick();
    draw();
    reportNext();
    await stream("/v1/sweep", { body, signal }, (/** @type {{point: SweepPoint}} */ { point }) => {
      points.push(point);
      memory.keep(points);
      draw();
      reportNext();
    });
  }

  draw();
  return card(
    sweep.question,
    unit && `in ${unit}`,
    h("div", { class: "stack" }, stoppableForm("Run sweep", fields, work, signal).element, answer),
  );
}
