import { h, setText } from "../lib/dom.js";
import { editStages } from "../stages/sketch.js";
import { verdictBanner } from "./verdict.js";
import { planView } from "./view.js";

/** @typedef {import("./downloads.js").Subject & {title: string}} Choice */

/**
 * The plan that the user has picked from a study.
 * @param {Run} run
 * @param {Instance} project
 * @param {AbortSignal} signal
 */
export function pickedView(run, project, signal) {
  const title = h("h2", { class: "large", tabindex: -1 });
  const plan = planView(project, signal, (drawn) => editStages(run, { title: title.textContent ?? "" }, drawn));
  const verdict = verdictBanner();
  const heading = h("div", { class: "heading" }, title, plan.downloads);
  const element = h("div", { class: "stack", hidden: true }, heading, verdict.element, plan.closest, plan.figures, plan.details);
  return {
    element,
    /**
     * @param {Choice} [choice] Nothing hides the plan.
     * @param {boolean} [goThere] Whether to take the reader to it.
     */
    async pick(choice, goThere = true) {
      const { title: name, ...subject } = choice ?? { title: "", instance: project };
      const shown = await plan.show(subject);
      if (!shown) return;
      element.hidden = !choice;
      verdict.show(shown.verdict);
      setText(title, name);
      if (!choice || !goThere) return;
      title.focus({ preventScroll: true });
      plan.figures.scrollIntoView({ block: "nearest" });
      verdict.element.scrollIntoView({ block: "nearest" });
    },
  };
}
