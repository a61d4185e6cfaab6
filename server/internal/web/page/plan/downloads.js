import { call } from "../lib/api.js";
import { alertBox, button, h } from "../lib/dom.js";

/**
 * An ExportPlanRequest without its format.
 * @typedef {{instance: Instance, result?: Result, comparison?: Comparison, simulation?: Simulation, proposal?: Proposal}} Subject
 */

const ANALYSES = {
  Report: "EXPORT_FORMAT_HTML",
  Excel: "EXPORT_FORMAT_XLSX",
  CSV: "EXPORT_FORMAT_CSV",
  "Project XML": "EXPORT_FORMAT_PROJECT_XML",
  JSON: "EXPORT_FORMAT_JSON",
};

/**
 * The request for the document that goes to the contractor. The client's analysis is not even sent.
 * @param {Subject} subject
 */
export function contractRequest({ instance, result }, format = "EXPORT_FORMAT_XLSX") {
  return { instance, result, format, contractOnly: true };
}

/**
 * Makes buttons that each save an export, and has one place for their failures.
 * @param {AbortSignal} signal
 */
export function downloader(signal) {
  const problem = alertBox();

  /** @param {object} body */
  async function save(body) {
    /** @type {{content: string, mediaType: string, filename: string}} */
    const file = await call("/v1/export", { body, signal });
    const bytes = Uint8Array.from(atob(file.content), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: file.mediaType }));
    h("a", { href, download: file.filename }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return {
    problem: problem.element,
    /**
     * @param {string} label
     * @param {() => object} request
     */
    button(label, request, kind = "small") {
      const element = button(label, onClick, kind);
      async function onClick() {
        if (element.ariaBusy) return;
        element.ariaBusy = "true";
        problem.show();
        await save(request()).catch(problem.show);
        element.ariaBusy = null;
      }
      return element;
    },
  };
}

/**
 * Buttons that save the plan on show: the contract, and apart from it the client's own analysis.
 * @param {() => Subject} subject
 * @param {AbortSignal} signal
 */
export function downloadBar(subject, signal) {
  const files = downloader(signal);
  const contract = [
    files.button("Contract in Excel", () => contractRequest(subject())),
    files.button("Contract to print", () => contractRequest(subject(), "EXPORT_FORMAT_HTML")),
  ];
  const analyses = Object.entries(ANALYSES).map(([label, format]) => files.button(label, () => ({ ...subject(), format })));
  return h(
    "div",
    { class: "downloads", role: "group", "aria-label": "Download", hidden: true },
    h("div", { class: "actions" }, h("span", { class: "muted" }, "For the contractor"), ...contract),
    h("div", { class: "actions" }, h("span", { class: "muted" }, "For the client only"), ...analyses),
    files.problem,
  );
}
