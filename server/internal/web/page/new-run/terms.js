import { BASES, basisOf, GROUPS, TERMS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { draftEditor } from "./draft.js";
import { goalFields } from "./goal.js";
import { originsOf, valuesInForce } from "./in-force.js";
import { TermField } from "./term-field.js";

/** The few terms that matter most. Every other one waits behind a click. */
const KEY_TERMS = ["price", "client_return", "start_date", "retention", "payment_delay", "payments"];
/** The goal and the draft's editor set these. */
const SET_ELSEWHERE = ["for_proposal", "milestones", "milestone_table"];

const BASIS_WITHOUT_DRAFT = BASES.find(({ namesWork }) => namesWork)?.id;

const HOW =
  "To change a term, type beside it. A sum can be a share of the price (10%), a length of time is like 28d, 4w, " +
  "3mo or 20wd (working days), and none removes either.";

/**
 * The run's goal, and the contract's terms in a planner's words.
 * @param {import("../lib/columns.js").ColumnsField} columns
 * @param {() => void} onChange
 */
export function termFields(columns, onChange) {
  const fields = TERMS.filter(({ field }) => !SET_ELSEWHERE.includes(field)).map((term) => new TermField(term));
  const named = Object.fromEntries(fields.map((field) => [field.term.field, field]));
  const { preset, basis } = named;
  const goal = goalFields(onEdit);
  const draft = draftEditor(columns, onChange);
  const draftBox = h("details", {}, h("summary", {}, "Your own draft"), draft.element);
  const first = [preset, basis, ...KEY_TERMS.map((name) => named[name])];
  const groups = GROUPS.map(({ name, title }) => {
    const members = fields.filter((field) => field.term.group === name && !first.includes(field));
    return { members, element: h("fieldset", {}, h("legend", {}, title), ...members.map(({ element }) => element)) };
  });

  const needsDraft = () => basisOf({ basis: goal.proposes ? goal.ways.text : basis.text }).drafted;

  function showWhatApplies() {
    const chosen = basisOf({ basis: basis.text });
    for (const { element, term } of fields) element.hidden = !goal.proposes && !term.bases.includes(chosen.id);
    for (const { element } of [preset, basis]) element.hidden = goal.proposes;
    for (const { element } of [goal.ways, goal.advance]) element.hidden = !goal.proposes;
    named.cost_share_at_start.element.hidden = named.spread_costs.text === "true";
    for (const { element, members } of groups) element.hidden = members.every((field) => field.element.hidden);
    basis.hint(chosen.help);
    draftBox.hidden = !goal.proposes && !chosen.drafted;
    draftBox.open ||= needsDraft();
  }

  function onEdit() {
    showWhatApplies();
    onChange();
  }

  for (const { input } of fields) input.addEventListener("change", onEdit);
  const rows = [...first, goal.ways, goal.advance].map(({ element }) => element);
  const others = h("div", { class: "stack" }, h("p", { class: "muted" }, HOW), ...groups.map(({ element }) => element));
  return {
    goal,
    price: named.price,
    fields: () => [...draft.fields(), ...fields, goal.ways, goal.advance],
    element: h(
      "div",
      { class: "stack" },
      goal.element,
      h("div", {}, ...rows),
      draftBox,
      h("details", {}, h("summary", {}, "All other terms"), others),
    ),
    /**
     * @param {ProposalOptions | undefined} proposalOptions Nothing means a fixed price.
     * @param {boolean} hasOwnTerms
     */
    begin(proposalOptions, hasOwnTerms) {
      goal.set(proposalOptions);
      preset.suggest(hasOwnTerms ? "" : "typical");
      showWhatApplies();
    },
    /**
     * @param {boolean} final Whether an unfinished draft is a fault, or only left out.
     * @returns {Promise<object>} ContractTerms.
     */
    async read(final) {
      const given = Object.fromEntries(
        fields.filter(({ isGiven }) => isGiven).map((field) => [field.term.jsonName, field.read()]),
      );
      const terms = goal.proposes ? { ...given, forProposal: true } : { ...given, preset: preset.text };
      if (draftBox.hidden) return terms;
      const drafted = await draft.read(final, needsDraft());
      if (drafted) return { ...terms, ...drafted };
      // Naming a basis drops a draft that came with the file.
      return { ...terms, basis: draft.wasCleared() ? BASIS_WITHOUT_DRAFT : undefined };
    },
    /**
     * Removes the floor if the user has, which ContractTerms cannot say.
     * @param {Instance} instance
     */
    finish: (instance) =>
      named.floor.saysNone ? { ...instance, terms: { ...instance.terms, contractorFloor: undefined } } : instance,
    /** @param {Imported} imported */
    show(imported) {
      const { terms } = imported.instance;
      const values = valuesInForce(imported);
      const origins = originsOf(imported);
      if (named.floor.saysNone) values.delete("floor");
      for (const field of fields) field.showInForce(values.get(field.term.field), origins.get(field.term.field));
      goal.showInForce();
      basis.suggest(basisOf(terms).id);
      named.spread_costs.suggest(String(terms.spreadCosts));
      draft.show(imported);
      draftBox.open ||= terms.milestones.length > 0;
      showWhatApplies();
    },
  };
}
