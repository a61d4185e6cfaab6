// The rows of a Gantt chart, for one plan.

import { isolated } from "../lib/bidi.js";
import { h, svg } from "../lib/dom.js";
import { amount, count, day, number } from "../lib/words.js";
import { numberedLines } from "./exhibit.js";

/** @typedef {import("../lib/breakdown.js").Branch} Branch */
/** @typedef {{at: number, label: string, title: string}} Mark */
/** @typedef {Pick<ScheduledActivity, "start" | "finish" | "startDate" | "finishDate">} Dates */

export class GanttRows {
  #breakdown;
  #timeline;
  #hasModes;
  #scheduled;
  #times;
  /** @type {Map<string, Mark[]>} */
  #marksByEvent = new Map();
  /** @type {Map<string, Mark[]>} */
  #marksByPackage = new Map();

  /**
   * @param {{breakdown: import("../lib/breakdown.js").Breakdown, timeline: import("../lib/timeline.js").Timeline, hasModes: boolean}} project
   * @param {Plan} plan
   * @param {ExhibitLine[]} exhibit
   * @param {boolean} valued Whether payments fall due by date.
   */
  constructor({ breakdown, timeline, hasModes }, plan, exhibit, valued) {
    this.#breakdown = breakdown;
    this.#timeline = timeline;
    this.#hasModes = hasModes;
    this.#scheduled = new Map(plan.activities.map((scheduled) => [scheduled.id, scheduled]));
    this.#times = new Map(plan.events.map(({ id, time }) => [id, time]));
    const lines = numberedLines(exhibit);
    this.span = Math.max(plan.finish, lines.at(-1)?.time ?? 0, 1);
    // Years of month ends would stripe the whole chart, and mark no work.
    const isMarked = (/** @type {ExhibitLine} */ line) => !valued || line === lines.at(-1);
    this.payments = lines.flatMap((line, i) => (isMarked(line) ? this.#addMark(line, String(i + 1)) : []));
  }

  /**
   * A stage is marked on all that it names, and any other payment on the events that make it fall due.
   * @param {ExhibitLine} line
   * @param {string} label
   * @returns {Mark}
   */
  #addMark({ name, events, namedPackages, namedActivities, time, date, amount: sum }, label) {
    const mark = { at: time, label, title: `${isolated(name)}: ${amount(sum)} at ${this.#timeline.moment(time, date)}` };
    const named = namedPackages.length + namedActivities.length > 0;
    const marked = named
      ? namedActivities.map((id) => this.#breakdown.endEventOf(id))
      : events.filter((event) => this.#times.get(event) === time);
    for (const event of marked) append(this.#marksByEvent, event, mark);
    for (const id of namedPackages) append(this.#marksByPackage, id, mark);
    return mark;
  }

  /** @param {Activity} activity */
  scheduleOf({ id }) {
    return /** @type {ScheduledActivity} */ (this.#scheduled.get(id));
  }

  /** @param {number} time */
  place(time) {
    return `${(100 * time) / this.span}%`;
  }

  /**
   * @param {Mark} mark
   * @param {string} y
   */
  diamond({ at, title }, y) {
    return svg("use", { class: "payment", href: "#diamond", x: this.place(at), y }, svg("title", {}, title));
  }

  /** @param {Activity} activity */
  activityRow(activity) {
    const { id, name, modes } = activity;
    const scheduled = this.scheduleOf(activity);
    const mode = modes[scheduled.mode - 1];
    const modeName = modes.length > 1 ? mode.name || `Mode ${scheduled.mode}` : "";
    const endTime = this.#times.get(this.#breakdown.endEventOf(id)) ?? 0;
    const title = `${isolated(name || id)}: ${this.#timeline.length(mode.duration)}, cost ${amount(mode.cost)}`;
    const float = { class: "float", x1: this.place(scheduled.finish), x2: this.place(endTime), y1: "50%", y2: "50%" };
    const shapes = [
      endTime > scheduled.finish && svg("line", float),
      this.#bar(scheduled, scheduled.mode > 1 ? "bar other" : "bar", title),
    ];
    const label = h(
      "td",
      { class: "activity", title: name },
      name && h("bdi", { class: "muted" }, id),
      name && " ",
      h("bdi", {}, name || id),
    );
    return this.#row(label, modeName, scheduled, shapes, this.#marksOn(activity));
  }

  /**
   * @param {Branch} branch
   * @param {boolean} open A closed package also shows the marks of all that it holds.
   * @param {() => void} onclick
   */
  packageRow(branch, open, onclick) {
    const inside = branchesUnder(branch);
    const activities = inside.flatMap((inner) => inner.activities);
    const schedules = activities.map((activity) => this.scheduleOf(activity));
    const { start, startDate } = schedules.reduce((a, b) => (b.start < a.start ? b : a));
    const { finish, finishDate } = schedules.reduce((a, b) => (b.finish > a.finish ? b : a));
    const dates = { start, startDate, finish, finishDate };
    const marks = (open ? [branch] : inside).flatMap(({ id }) => this.#marksByPackage.get(id) ?? []);
    const hiddenMarks = open ? [] : activities.flatMap((activity) => this.#marksOn(activity));
    const toggle = h(
      "button",
      { type: "button", "aria-expanded": String(open), "data-package": branch.id, onclick },
      h("bdi", {}, branch.name),
    );
    const bar = this.#bar(dates, "summary", `${isolated(branch.name)}: ${count(branch.size, "activity", "activities")}`);
    const row = this.#row(
      h("td", { class: "activity", title: branch.name }, toggle),
      "",
      dates,
      [bar],
      [...marks, ...hiddenMarks],
    );
    row.className = "package";
    return row;
  }

  /** @param {Activity} activity */
  #marksOn({ id, endEvent }) {
    // In arrow form a start event belongs to the activities that enter it.
    const events = endEvent ? [endEvent] : [`${id}.finish`, `${id}.start`];
    return events.flatMap((event) => this.#marksByEvent.get(event) ?? []);
  }

  /**
   * @param {Dates} dates
   * @param {string} kind
   * @param {string} title
   */
  #bar({ start, finish }, kind, title) {
    const tip = svg("title", {}, title);
    if (finish === start) return svg("circle", { class: kind, cx: this.place(start), cy: "50%", r: 3 }, tip);
    return svg(
      "rect",
      { class: kind, x: this.place(start), width: this.place(finish - start), y: "50%", height: 10, rx: 2 },
      tip,
    );
  }

  /**
   * @param {HTMLElement} label
   * @param {string} modeName
   * @param {Dates} dates
   * @param {import("../lib/dom.js").Child[]} shapes
   * @param {Mark[]} marks
   */
  #row(label, modeName, { start, finish, startDate, finishDate }, shapes, marks) {
    const drawing = svg("svg", { "aria-hidden": "true" }, svg("use", { href: "#guides" }), ...shapes);
    for (const mark of new Set(marks)) {
      const text = svg("text", { class: "paid", x: this.place(mark.at), dx: 9, y: "50%", dy: 4 }, mark.label);
      drawing.append(this.diamond(mark, "50%"), text);
    }
    return h(
      "tr",
      {},
      label,
      this.#hasModes && h("td", { class: "mode", title: modeName }, modeName),
      h("td", { class: "when" }, startDate ? day(startDate) : number(start)),
      h("td", { class: "when" }, finishDate ? day(finishDate) : number(finish)),
      h("td", { class: "timeline" }, drawing),
    );
  }
}

/**
 * @param {Branch} branch
 * @returns {Branch[]} With the branch itself.
 */
const branchesUnder = (branch) => [branch, ...branch.branches.flatMap(branchesUnder)];

/**
 * @param {Map<string, Mark[]>} marks
 * @param {string} key
 * @param {Mark} mark
 */
function append(marks, key, mark) {
  marks.set(key, [...(marks.get(key) ?? []), mark]);
}
