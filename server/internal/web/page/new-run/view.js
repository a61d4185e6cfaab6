import { call } from "../lib/api.js";
import { card, factList, fill, h } from "../lib/dom.js";
import { faultBoard, form, submitButton } from "../lib/form.js";
import { Timeline } from "../lib/timeline.js";
import { latestOnly } from "../lib/wait.js";
import { count, money, number, titleOf } from "../lib/words.js";
import { loadRun } from "../run/header.js";
import { readingFields } from "./reading.js";
import { searchFields } from "./search.js";
import { base64Of, instanceFile, sourcePicker } from "./source.js";
import { termFields } from "./terms.js";

/**
 * Choose a project, see what was read, edit the terms and start.
 * @param {AbortSignal} signal
 * @param {string} [fromRun] The id of a run whose project to begin with.
 */
export async function newRunView(signal, fromRun) {
  // The examples need no key, so this asks for one before the user fills anything in.
  const earlier = await (fromRun ? loadRun(fromRun, signal) : call("/v1/runs?pageSize=1", { signal }).then(() => undefined));
  const editor = h("div");
  const nextFile = latestOnly(signal);
  /** @param {File | Promise<File>} file */
  const open = (file) => fill(editor, projectEditor(file, nextFile()));
  const picker = await sourcePicker(open, signal);
  if (earlier) open(instanceFile("An earlier run", earlier.instance));
  return h("div", { class: "stack" }, h("h1", {}, "New run"), picker, editor);
}

/**
 * The server reads the file again after each edit, so the form always shows the
 * instance that would be solved.
 * @param {File | Promise<File>} chosen
 * @param {AbortSignal} signal
 */
function projectEditor(chosen, signal) {
  const upload = Promise.resolve(chosen).then(async (file) => ({ filename: file.name, content: await base64Of(file) }));
  const [reading, terms, search] = [readingFields(), termFields(), searchFields()];
  const faults = faultBoard([...reading.fields, ...terms.fields, ...search.fields]);
  const found = h("div", { class: "stack" }, h("p", { class: "muted" }, "Reading the file…"));
  const start = h("div", { class: "actions" }, submitButton("Start run"));
  const project = h("section", { class: "card stack", "aria-label": "Project" }, found, reading.element);
  const settings = h(
    "div",
    { class: "stack", hidden: true },
    card("Terms", "", terms.element),
    card("Search", "without limits, Automatic runs until it has a proof, or for a minute", search.element),
  );
  const nextPreview = latestOnly(signal);
  let sent = { request: "", idempotencyKey: "" };

  /** @param {AbortSignal} signal */
  async function read(signal) {
    const file = await upload;
    /** @type {Imported} */
    const imported = await call("/v1/import", { body: { ...file, options: await reading.read(), terms: terms.read() }, signal });
    terms.show(imported);
    fill(found, ...describe(file.filename, imported));
    settings.hidden = start.hidden = false;
    if (imported.warnings.some(({ code }) => code === "no_costs")) {
      throw reading.dayRate.refusal(
        "The file has no costs, so there is nothing to pay for. Enter a cost here, or add a cost table",
      );
    }
    return imported.instance;
  }

  async function preview() {
    try {
      await read(nextPreview());
      faults.show();
    } catch (error) {
      if (error instanceof Error && error.name === "AbortError") return;
      if (settings.hidden) fill(found, h("h2", {}, "The file has not been read"));
      faults.show(error);
    }
  }

  async function submit() {
    nextPreview(); // its late answer would clear this one's faults
    const onlyRead = settings.hidden;
    const body = { options: search.read(), instance: await read(signal) };
    if (onlyRead) return;
    // Pressing Start again after a lost answer finds the run that the first press made.
    const request = JSON.stringify(body);
    if (request !== sent.request) sent = { request, idempotencyKey: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    /** @type {{run: Run}} */
    const { run } = await call("/v1/runs", { body: { ...body, idempotencyKey: sent.idempotencyKey }, signal });
    location.hash = `#/runs/${run.id}`;
  }

  start.hidden = true;
  for (const { input } of [...reading.fields, ...terms.fields]) input.addEventListener("change", preview);
  preview();
  return form("stack", faults, submit, project, settings, faults.element, start);
}

/**
 * @param {string} filename
 * @param {Imported} imported
 */
function describe(filename, { instance, summary, warnings, defaults }) {
  const assumed = defaults.filter(({ term }) => term === "resource_prices" || term === "hours_per_day");
  const notes = [
    ...warnings.map(({ message }) => message),
    ...assumed.map(({ term, value }) => `Default ${term.replaceAll("_", " ")}: ${value}`),
  ];
  return [
    h("h2", { class: "text" }, titleOf(instance), " ", h("span", { class: "muted" }, `${filename} · ${summary.format}`)),
    factList([
      ["Activities", number(summary.activities) + (summary.links ? `, with ${count(summary.links, "link")}` : "")],
      ["Critical path", new Timeline(instance.calendar).length(summary.criticalPath)],
      ["Cost", money(summary.totalCost, instance.currency)],
      ["Contract price", money(summary.contractPrice, instance.currency)],
    ]),
    notes.length > 0 &&
      h(
        "div",
        { class: "verdict caution", role: "status" },
        h("h2", {}, count(notes.length, "warning")),
        h("ul", {}, ...notes.map((note) => h("li", {}, note))),
      ),
  ];
}
