import { h, table } from "../lib/dom.js";
import { amount, day, number } from "../lib/words.js";

/** @param {Instance} instance */
export const contractPrice = (instance) => instance.activities.reduce((sum, activity) => sum + activity.earnedValue, 0);

/**
 * Describes an event by the work that it marks.
 * @param {Instance} instance
 * @param {string} event
 */
function triggerOf({ activities }, event) {
  if (activities[0].endEvent) {
    const names = activities.flatMap(({ id, name, endEvent }) => (endEvent === event ? name || id : []));
    if (!names.length) return "Project starts";
    return `Event ${event}, after ${names.length > 1 ? "activities" : "activity"} ${names.join(", ")}`;
  }
  const dot = event.lastIndexOf(".");
  if (dot < 0) return event === "end" ? "Project ends" : "Project starts";
  const id = event.slice(0, dot);
  const name = activities.find((activity) => activity.id === id)?.name;
  return `${name ? `“${name}” (${id})` : `Activity ${id}`} ${event.endsWith(".start") ? "starts" : "finishes"}`;
}

/**
 * @param {Instance} instance
 * @param {Plan} plan
 * @param {import("../lib/timeline.js").Timeline} timeline
 */
export function paymentTable(instance, { payments }, timeline) {
  const price = contractPrice(instance);
  /** @type {import("../lib/dom.js").Column<Payment>[]} */
  const columns = [
    { title: "No.", cell: (_, i) => String(i + 1) },
    { title: "Paid when", kind: "text", cell: ({ event }) => triggerOf(instance, event) },
    { title: timeline.unit, kind: timeline.dated ? "number unit extra" : "number unit", cell: ({ time }) => number(time) },
    { title: "Amount", kind: "number", cell: (payment) => amount(payment.amount) },
    {
      title: "Share",
      kind: "number extra",
      cell: (payment) => (price ? `${((100 * payment.amount) / price).toFixed(1)}%` : "–"),
    },
    {
      title: "Paid to date",
      kind: "number extra",
      cell: (_, i) => amount(payments.slice(0, i + 1).reduce((sum, paid) => sum + paid.amount, 0)),
    },
  ];
  if (timeline.dated) columns.splice(2, 0, { title: "Date", cell: ({ date }) => date && day(date) });
  const element = table("payments", columns, payments);
  const total = [
    h("td"),
    h("td", { colspan: 2 }, "Contract price"),
    timeline.dated && h("td", { class: "extra" }),
    h("td", { class: "number" }, amount(price)),
    h("td", { class: "extra", colspan: 2 }),
  ];
  element.tBodies[0].append(h("tr", { class: "total" }, ...total));
  return element;
}
