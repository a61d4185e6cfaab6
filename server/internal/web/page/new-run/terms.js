import { Field, fieldGrid } from "../lib/form.js";
import { Timeline } from "../lib/timeline.js";
import { count, number, percent } from "../lib/words.js";

/**
 * The contract's terms in a planner's words. Each field shows the value in
 * force, and only those that the user has edited are sent, so that none of the
 * file's own values is rounded on the way.
 */
export function termFields() {
  // The first path is the term's name in ContractTerms, and any other its name in Instance.
  const terms = {
    payments: new Field("Payments", ["payments"]),
    retention: new Field("Retention (%)", ["retention", "payment_ratio"]),
    annualRate: new Field("Annual discount rate (%)", ["annual_rate", "discount_rate"]),
    markup: new Field("Markup on cost (%)", ["markup"]),
    clientReturn: new Field("Client's return", ["client_return"]),
    deadline: new Field("Deadline", ["deadline"]),
    floor: new Field("Contractor's floor", ["floor", "contractor_floor"], { placeholder: "None" }),
    payAt: new Field("Pay at", ["pay_at", "payable_events"]),
    startDate: new Field("Start date", ["start_date"], { placeholder: "YYYY-MM-DD" }),
    costShare: new Field("Cost due at start (%)", ["cost_share_at_start"]),
  };
  const fields = Object.values(terms);
  /** @param {Field} field */
  const edited = (field) => (field.edited && field.text ? field : undefined);

  return {
    fields,
    element: fieldGrid(fields),
    read() {
      const deadline = edited(terms.deadline);
      return {
        payments: edited(terms.payments)?.whole(),
        retention: edited(terms.retention)?.share(0, 100),
        annualRate: edited(terms.annualRate)?.share(),
        markup: edited(terms.markup)?.share(-100),
        clientReturn: edited(terms.clientReturn)?.number(),
        deadline: deadline?.text.includes(",") ? String(deadline.whole()) : deadline?.text,
        floor: edited(terms.floor)?.number(),
        payAt: terms.payAt.text.split(",").flatMap((id) => id.trim() || []),
        startDate: edited(terms.startDate)?.text,
        costShareAtStart: edited(terms.costShare)?.share(0, 100),
      };
    },
    /** @param {Imported} imported Loses its floor if the user has cleared that, which ContractTerms cannot say. */
    show({ instance, defaults, summary }) {
      const given = instance.terms;
      const timeline = new Timeline(instance.calendar);
      // A field that was left empty returns to the file's value.
      const left = fields.filter((field) => field !== terms.floor && field.input !== document.activeElement);
      for (const field of left) if (!field.text) field.edited = false;
      if (terms.floor.edited && !terms.floor.text) given.contractorFloor = undefined;

      terms.payments.suggest(number(given.payments));
      terms.retention.suggest(number(100 * (1 - given.paymentRatio), 4));
      terms.clientReturn.suggest(number(given.clientReturn, 2));
      terms.deadline.suggest(number(given.deadline));
      terms.floor.suggest(given.contractorFloor === undefined ? "" : number(given.contractorFloor, 2));
      terms.startDate.suggest(instance.calendar?.startDate ?? "");
      terms.costShare.suggest(number(100 * (given.costShareAtStart ?? 0.5), 4));
      terms.annualRate.input.setAttribute("placeholder", `${percent(given.discountRate, 4)} per ${timeline.unit}`);
      terms.markup.input.setAttribute(
        "placeholder",
        summary.totalCost ? `${percent(summary.contractPrice / summary.totalCost - 1, 1)} overall` : "",
      );
      terms.payAt.input.setAttribute(
        "placeholder",
        given.payableEvents.length ? count(given.payableEvents.length, "chosen event") : "all",
      );

      terms.payments.hint("The last one included");
      terms.retention.hint("Held back until the end");
      terms.annualRate.hint("What money costs both parties");
      terms.markup.hint("Sets earned values from costs");
      terms.clientReturn.hint("Gained when the project ends");
      terms.deadline.hint(
        timeline.dated ? `In ${timeline.unit}s, or a date: ${timeline.moment(given.deadline)}` : `In ${timeline.unit}s`,
      );
      terms.floor.hint("The least NPV that it accepts");
      terms.payAt.hint("milestones, all, or ids with commas");
      terms.startDate.hint("Gives the plan its dates");
      terms.costShare.hint("The rest is due at the finish");
      for (const { term, value } of defaults) fields.find((field) => field.paths[0] === term)?.hint(`Default: ${value}`);
    },
  };
}
