import { ApiError, call } from "../lib/api.js";
import { card, fill, h, setText } from "../lib/dom.js";
import { base64Of, instanceFile } from "../lib/files.js";
import { faultBoard, form, submitButton } from "../lib/form.js";
import { latestOnly } from "../lib/wait.js";
import { recentRun } from "../run/load.js";
import { runStarter } from "../run/start.js";
import { importer } from "./importer.js";
import { readingFields } from "./reading.js";
import { searchFields } from "./search.js";
import { peekAt, sourcePicker } from "./source.js";
import { describeImport, projectButtons } from "./summary.js";
import { termFields } from "./terms.js";

const NO_COSTS = "The file has no costs. Enter the price here, or give costs under “How to read the file”";
const INVITATION = "Bring the planner's schedule and confirm the price. paysched proposes how to pay, and writes the contract.";

/**
 * Choose a project, see what was read, edit the terms and start.
 * @param {AbortSignal} signal
 * @param {string} [fromRun] The id of a run whose project to begin with.
 */
export async function newRunView(signal, fromRun) {
  // The examples need no key, so this asks for one before the user fills anything in.
  const earlier = await (fromRun ? recentRun(fromRun, signal) : call("/v1/runs?pageSize=1", { signal }).then(() => undefined));
  const editor = h("div");
  const nextFile = latestOnly(signal);
  const picker = await sourcePicker((file) => fill(editor, projectEditor(file, undefined, nextFile())), signal);
  if (earlier) fill(editor, projectEditor(instanceFile("An earlier run", earlier.instance), earlier.run, nextFile()));
  const heading = h("header", {}, h("h1", {}, "New run"), h("p", { class: "muted" }, INVITATION));
  return h("div", { class: "stack new-run" }, heading, picker, editor);
}

/**
 * The server reads the file again after each edit, so the form always shows the
 * instance that would be solved.
 * @param {File | Promise<File>} chosen
 * @param {Run | undefined} earlier The run that the file came from, whose goal is kept.
 * @param {AbortSignal} signal
 */
function projectEditor(chosen, earlier, signal) {
  const reading = readingFields();
  const terms = termFields(reading.columns, preview);
  const search = searchFields();
  const upload = Promise.resolve(chosen).then(async (file) => {
    const content = await base64Of(file);
    const { hasOwnTerms, isAbstract } = await peekAt(file);
    const usualGoal = isAbstract ? undefined : {};
    terms.begin(earlier ? earlier.proposalOptions : usualGoal, hasOwnTerms);
    return { filename: file.name, content };
  });
  const faults = faultBoard(() => [...reading.fields, ...terms.fields(), ...search.fields]);
  const busy = h("p", { class: "muted", role: "status" }, "Reading the file…");
  const found = h("div", { class: "stack" }, busy);
  const start = submitButton("Read the file again");
  const status = h("span", { class: "muted", role: "status" });
  const project = h("section", { class: "card stack", "aria-label": "Project" }, found, reading.element);
  const settings = card("Price and terms", "", h("div", { class: "stack" }, terms.element, search.element));
  const importFile = importer(signal);
  const startRun = runStarter(signal);
  const nextPreview = latestOnly(signal);
  let wasRead = false;

  /**
   * @param {AbortSignal} signal
   * @param {boolean} final Whether a run is to start from it.
   */
  async function read(signal, final) {
    const file = await upload;
    search.show(terms.goal.proposes);
    if (wasRead) nameTheStart();
    const request = { options: await reading.read(), terms: await terms.read(final) };
    setText(status, wasRead ? "Working out the terms…" : "");
    const imported = await importFile(file, request).finally(() => {
      if (!signal.aborted) setText(status, "");
    });
    signal.throwIfAborted();
    terms.show(imported);
    reading.show(imported.tables);
    describe(file.filename, imported);
    settings.hidden = start.hidden = false;
    wasRead = true;
    nameTheStart();
    if (imported.warnings.some(({ code }) => code === "no_costs")) {
      throw terms.price.refusal(NO_COSTS);
    }
    return terms.finish(imported.instance);
  }

  const nameTheStart = () => setText(start, terms.goal.proposes ? "Propose the contract" : "Start run");

  /**
   * @param {string} filename
   * @param {Imported} imported
   */
  function describe(filename, imported) {
    const warningsWereOpen = found.querySelector("details")?.open;
    fill(found, ...describeImport(filename, imported, warningsWereOpen));
  }

  async function preview() {
    try {
      await read(nextPreview(), false);
      faults.show();
    } catch (error) {
      if (error instanceof Error && error.name === "AbortError") return;
      if (wasRead) faults.show(error);
      else showUnread(error);
    }
  }

  /**
   * Offers whatever may get the file read: its projects, its terms, or the way to read it.
   * @param {unknown} error
   */
  function showUnread(error) {
    const projects = projectButtons(error, (id) => {
      reading.project.input.value = id;
      fill(found, busy);
      preview();
    });
    start.hidden = projects.length > 0;
    if (projects.length) {
      fill(found, h("h2", {}, "Choose one of the file's projects"), h("div", { class: "actions" }, ...projects));
      return;
    }
    fill(found, h("h2", {}, "The file has not been read"));
    if (error instanceof ApiError && error.violations.some(({ field }) => field.includes("terms."))) settings.hidden = false;
    else reading.element.open = true;
    faults.show(error);
  }

  async function submit() {
    nextPreview(); // its late answer would clear this one's faults
    const onlyRead = !wasRead;
    const instance = await read(signal, wasRead);
    if (!onlyRead) await startRun({ instance, options: search.read(instance), proposalOptions: terms.goal.read() });
  }

  settings.hidden = start.hidden = true;
  for (const { input } of reading.fields) input.addEventListener("change", preview);
  preview();
  return form("stack", faults, submit, project, settings, faults.element, h("div", { class: "actions start" }, start, status));
}
