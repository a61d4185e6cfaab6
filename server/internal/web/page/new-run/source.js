import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { instanceFile } from "../lib/files.js";
import { count } from "../lib/words.js";

/**
 * What decides how the form starts. Instance JSON has its own terms. Without a calendar it is
 * abstract, as the paper's example is, and has no months for a proposal to pay by.
 * @param {File} file
 */
export async function peekAt(file) {
  // The pattern lets UTF-16 through.
  const hasOwnTerms = /^[^!-z]*\{/.test(await file.slice(0, 256).text());
  return { hasOwnTerms, isAbstract: hasOwnTerms && !/"calendar"\s*:\s*\{/.test(await file.text()) };
}

/**
 * A place to drop or choose a file, beside the bundled examples.
 * @param {(file: File | Promise<File>) => void} onChosen
 * @param {AbortSignal} signal
 */
export async function sourcePicker(onChosen, signal) {
  /** @type {Example[]} */
  const examples = await call("/examples/index.json", { signal });
  const input = h("input", { type: "file", class: "unseen", "aria-label": "Project file" });
  const formats = "Excel, CSV, Microsoft Project XML, Primavera XER or XML, PSPLIB, MMLIB, Patterson or instance JSON";
  const zone = h(
    "label",
    { class: "choice drop" },
    input,
    h("strong", {}, "Drop a schedule here, or choose a file"),
    h("small", { class: "muted" }, formats),
  );

  /**
   * @param {HTMLElement} chosen
   * @param {File | Promise<File> | undefined} file
   */
  function choose(chosen, file) {
    if (!file) return;
    for (const choice of element.children) choice.classList.toggle("chosen", choice === chosen);
    onChosen(file);
  }

  /** @param {Example} example */
  function exampleButton(example) {
    const load = async () => instanceFile(example.file, await call(`/examples/${example.file}`, { signal }));
    const facts = `Example · ${count(example.activities, "activity", "activities")} · ${count(example.payments, "payment")}`;
    const choice = h(
      "button",
      { type: "button", class: "choice", onclick: () => choose(choice, load()) },
      h("strong", {}, example.name),
      h("small", { class: "muted" }, facts),
      ...(example.remarks ?? []).map((remark) => h("small", { class: "muted" }, remark)),
    );
    return choice;
  }

  input.addEventListener("change", () => {
    choose(zone, input.files?.[0]);
    input.value = ""; // so that the same file, saved again, can be chosen again
  });
  // The whole window takes the drop: a near miss would otherwise open the file in place of the page.
  /** @param {DragEvent} event */
  function onDrag(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") choose(zone, event.dataTransfer.files[0]);
  }
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) addEventListener(type, onDrag, { signal });

  const element = h("div", { class: "choices" }, zone, ...examples.map(exampleButton));
  return element;
}
