import { call, stream } from "../lib/api.js";
import { clientChooses } from "../lib/catalogue.js";
import { ColumnsField } from "../lib/columns.js";
import { card, fill, h } from "../lib/dom.js";
import { base64Of, instanceFile } from "../lib/files.js";
import { labelOf } from "../lib/flags.js";
import { Field, stoppableForm } from "../lib/form.js";
import { number } from "../lib/words.js";
import { describeSimulation } from "./simulated.js";

/**
 * Values the plan on show under uncertain durations, or on real ones.
 * @param {import("../lib/timeline.js").Timeline} timeline
 * @param {Instance} project
 * @param {(simulation: Simulation) => void} onSimulated
 * @param {AbortSignal} signal
 */
export function simulationView(timeline, { currency, uncertainty }, onSimulated, signal) {
  const spread = new Field(labelOf("--spread"), ["spread"], { placeholder: "Usual", hint: "Low, usual, high or a number" });
  const correlation = new Field(labelOf("--correlation"), ["correlation"], { placeholder: "Usual", hint: "From 0 to 1" });
  const draws = new Field(labelOf("--draws"), ["draws"], { placeholder: "10,000" });
  const real = new Field(labelOf("--durations"), ["duration_table", "durations"], {
    type: "file",
    hint: "Optional: a table of ids and durations, to replay",
  });
  spread.suggest(uncertainty?.spread?.toString() ?? "");
  correlation.suggest(uncertainty?.correlation?.toString() ?? "");
  real.element.classList.add("wide");
  const columns = new ColumnsField("Such as durations.duration=Actual");
  columns.element.hidden = true;
  real.input.addEventListener("change", () => {
    columns.element.hidden = !real.file;
  });
  const readout = h("div", { class: "pair" });
  const answer = h("div", { class: "stack" });
  /** @type {{instance: Instance, plan: Plan} | undefined} */
  let subject;

  /**
   * The import reads a spread in words, and a table of durations.
   * @param {Instance} instance
   * @param {AbortSignal} signal
   */
  async function readFields(instance, signal) {
    const body = {
      filename: "project.json",
      content: await base64Of(instanceFile("project.json", { ...instance, uncertainty: undefined })),
      terms: { spread: spread.text, correlation: correlation.number() },
      options: real.file && { durationTable: await base64Of(real.file), columns: columns.read() },
    };
    fill(readout);
    /** @type {Imported} */
    const imported = await call("/v1/import", { body, signal });
    fill(readout, ...imported.tables.map((reading) => columns.readout(reading)));
    return { uncertainty: imported.instance.uncertainty, durations: imported.durations };
  }

  /** @type {import("../lib/form.js").Work} */
  async function simulate(signal, report) {
    if (!subject) return;
    const { instance, plan } = subject;
    report("Choosing the contractor's start dates…");
    const { uncertainty, durations } = await readFields(instance, signal);
    const body = {
      instance: { ...instance, uncertainty },
      plan: clientChooses(instance.terms) ? plan : undefined,
      draws: draws.whole(),
      durations,
    };
    await stream("/v1/simulate", { body, signal }, (/** @type {Simulating} */ message) => {
      if (message.simulation) onSimulated(message.simulation);
      else if (message.drawsDone) report(`Draw ${number(message.drawsDone)} of ${number(message.draws)}…`);
    });
  }

  const form = stoppableForm("Simulate", [spread, correlation, draws, real, columns], simulate, signal);
  const body = h("div", { class: "stack" }, answer, form.element, readout);
  return {
    element: card("If the work runs late", "the same payments under uncertain durations", body),
    /**
     * @param {Instance} instance
     * @param {Plan} plan
     * @param {Simulation | undefined} simulation
     */
    show(instance, plan, simulation) {
      // A simulation under way is of the plan before.
      if (subject?.plan !== plan) form.stop();
      subject = { instance, plan };
      answer.hidden = !simulation;
      fill(answer, ...(simulation ? describeSimulation(simulation, timeline, currency) : []));
    },
  };
}
