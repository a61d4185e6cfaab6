import { call, runPath } from "../lib/api.js";
import { button, h, setText } from "../lib/dom.js";
import { labelOf } from "../lib/flags.js";
import { Field, faultBoard, fieldGrid, form, submitButton } from "../lib/form.js";
import { clock, number, seconds } from "../lib/words.js";
import { isLive } from "./state.js";

const MOST_ITERATIONS = 2 ** 31 - 1;

/**
 * The budget that a run has used, and the controls that change, cancel and resume it.
 * @param {string} runId
 * @param {(run: Run) => void} onChanged Gets the run as the server has it after a change.
 * @param {AbortSignal} signal
 */
export function budgetView(runId, onChanged, signal) {
  const time = new Field(labelOf("--time-limit"), ["budget.time_limit"], { placeholder: "None" });
  const iterations = new Field("Iteration limit", ["budget.iterations"], { placeholder: "None" });
  const patience = new Field("Iterations without gain", ["budget.no_improvement"]);
  const fields = [time, iterations, patience];
  const faults = faultBoard(() => fields);
  const meters = { time: meter("Time"), iterations: meter("Iterations") };
  const submit = submitButton("Change search time");
  const cancelRun = () => send("cancel", {}).catch(faults.show);
  const cancel = button("Cancel run", cancelRun, "danger");
  let live = true;

  /**
   * @param {string} action
   * @param {object} body
   */
  async function send(action, body) {
    /** @type {{run: Run}} */
    const { run } = await call(`${runPath(runId)}/${action}`, { body, signal });
    for (const field of fields) field.edited = false;
    faults.show();
    onChanged(run);
  }

  async function apply() {
    const emptied = fields.find((field) => field.edited && !field.text);
    if (emptied) throw emptied.refusal("A limit can be raised or lowered, but not removed");
    // On a live run, a limit that the user has left alone stays exactly as it is.
    /** @param {Field} field */
    const sends = (field) => field.edited || !live;
    if (!fields.some(sends)) throw time.refusal("Enter a new limit first");
    const budget = {
      timeLimit: sends(time) ? time.duration() : undefined,
      iterations: sends(iterations) ? iterations.whole() : undefined,
      noImprovement: sends(patience) ? patience.whole() : undefined,
    };
    await send(live ? "budget" : "resume", { budget });
  }

  const controls = form(
    "budget-form",
    faults,
    apply,
    fieldGrid(fields),
    h("div", { class: "actions" }, submit, cancel),
    faults.element,
  );
  return {
    cancel: cancelRun,
    element: h(
      "div",
      { class: "budget" },
      h("div", { class: "meters" }, meters.time.element, meters.iterations.element),
      controls,
    ),
    /** @param {Run} run */
    show(run) {
      live = isLive(run.state);
      const budget = run.options?.budget ?? {};
      const limit = budget.timeLimit === undefined ? undefined : seconds(budget.timeLimit);
      const [elapsed, done] = [seconds(run.progress?.elapsed), run.progress?.iteration ?? 0];
      meters.time.show(elapsed, limit, clock);
      meters.iterations.show(done, budget.iterations, number);

      // A stopped run is offered twice what it has spent of each limit that it reached.
      const stop = live ? "" : run.result?.stopReason;
      const [timeUp, countUp] = [!live && elapsed >= Number(limit), !live && done >= Number(budget.iterations)];
      time.suggest(limit === undefined ? "" : clock(timeUp ? Math.max(10, 2 * Math.round(elapsed)) : limit));
      iterations.suggest(
        budget.iterations === undefined
          ? ""
          : number(countUp ? Math.min(MOST_ITERATIONS, Math.max(100, 2 * done)) : budget.iterations),
      );
      patience.suggest(
        budget.noImprovement ? number(budget.noImprovement * (stop === "STOP_REASON_NO_IMPROVEMENT" ? 2 : 1)) : "",
      );
      patience.element.hidden = !budget.noImprovement;
      setText(submit, live ? "Change search time" : "Resume");
      if (!live && document.activeElement === cancel) submit.focus();
      cancel.hidden = !live;
      controls.hidden = stop === "STOP_REASON_PROVEN" || run.state === "RUN_STATE_FAILED";
    },
  };
}

/** @param {string} label */
function meter(label) {
  const text = h("span", { class: "number" });
  const bar = h("progress", { "aria-label": `${label} used`, max: 1 });
  return {
    element: h("div", { class: "meter" }, h("span", { class: "muted" }, label), text, bar),
    /**
     * @param {number} spent
     * @param {number | undefined} limit
     * @param {(x: number) => string} write
     */
    show(spent, limit, write) {
      setText(text, limit === undefined ? `${write(spent)}, no limit` : `${write(spent)} of ${write(limit)}`);
      bar.value = limit === undefined ? 0 : limit && spent < limit ? spent / limit : 1;
    },
  };
}
