import { Breakdown } from "../lib/breakdown.js";
import { fill, h } from "../lib/dom.js";
import { base64Of } from "../lib/files.js";
import { labelOf } from "../lib/flags.js";
import { Field } from "../lib/form.js";
import { StageList } from "../stages/list.js";
import { blankStage, fromMilestone, toDraftPayment } from "../stages/stage.js";

const ABOUT =
  "List the payments before the last, as paid: after retention. An empty amount follows the work. The last payment " +
  "is what is left of the price.";

/**
 * A draft payment schedule, typed or uploaded. The rows show the instance's own
 * draft until the user changes one, and only then are they sent.
 * @param {import("../lib/columns.js").ColumnsField} columns
 * @param {() => void} onChange
 */
export function draftEditor(columns, onChange) {
  let breakdown = new Breakdown({ activities: [], packages: [] });
  let list = new StageList(breakdown, onEdit);
  /** @type {Promise<string> | undefined} */
  let uploaded;
  let edited = false;
  /** What the rows were last built from, as JSON. */
  const shown = { work: "", milestones: "" };
  const rows = h("div", {}, list.element);
  const readout = h("div");
  const upload = new Field(labelOf("--milestones"), ["milestone_table"], {
    type: "file",
    hint: "CSV or Excel with a name, its work and an amount or share in each row. A workbook saved from here works too.",
  });
  const picker = /** @type {HTMLInputElement} */ (upload.input);
  picker.addEventListener("change", () => {
    if (!upload.file) return;
    uploaded = base64Of(upload.file);
    edited = false;
    shown.milestones = "";
    onChange();
  });
  // So that the same file, saved again, can be chosen again.
  picker.addEventListener("click", () => {
    picker.value = "";
  });

  function onEdit() {
    uploaded = undefined;
    edited = true;
    picker.value = "";
    onChange();
  }

  /** @param {Instance} instance */
  function showWork(instance) {
    const work = JSON.stringify([instance.packages, instance.activities.map(({ id, name }) => [id, name])]);
    if (work === shown.work) return;
    shown.work = work;
    const { stages } = list;
    breakdown = new Breakdown(instance);
    list = new StageList(breakdown, onEdit);
    list.reset(stages);
    fill(rows, list.element);
  }

  /** @param {Milestone[]} milestones */
  function showMilestones(milestones) {
    const latest = JSON.stringify(milestones);
    if (edited || latest === shown.milestones) return;
    shown.milestones = latest;
    list.reset(milestones.length ? milestones.map((milestone) => fromMilestone(milestone, breakdown)) : [blankStage()]);
  }

  return {
    element: h("div", { class: "draft stack" }, h("p", { class: "muted" }, ABOUT), rows, upload.element, readout),
    fields: () => [...list.fields, upload],
    /** Whether the user has removed every payment. */
    wasCleared: () => edited && !list.rows.some(({ isReady }) => isReady),
    /**
     * @param {boolean} final
     * @param {boolean} needed
     * @returns {Promise<object | undefined>} Its part of ContractTerms; nothing while there is no draft.
     */
    async read(final, needed) {
      if (uploaded) return { milestoneTable: await uploaded };
      const milestones = list.readyRows().map((row) => toDraftPayment(row.stage, row.amount.words()));
      const unfinished = list.rows.find((row) => !row.isReady && (row.name.text || row.amount.text));
      if (final && unfinished) throw unfinished.work.refusal("Name the work that this pays for, or remove the stage");
      if (milestones.length > 0) return edited ? { milestones } : {};
      if (final && needed) throw (list.rows[0]?.work ?? list.whole).refusal("Enter a payment, or upload a draft");
      return undefined;
    },
    /** @param {Imported} imported */
    show({ instance, tables }) {
      showWork(instance);
      showMilestones(instance.terms.milestones);
      fill(readout, ...tables.filter(({ table }) => table === "draft").map((reading) => columns.readout(reading)));
    },
  };
}
