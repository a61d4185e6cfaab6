import { fill, h, setText } from "../lib/dom.js";
import { inPageWords } from "../lib/flags.js";

/** @type {Record<string, string | undefined>} */
const TONES = { TONE_GOOD: "good", TONE_CAUTION: "caution", TONE_BAD: "bad" };

/**
 * Shows a verdict; one without a tone is plain news. Screen readers hear
 * the headline only, since the rest changes several times a second.
 */
export function verdictBanner() {
  const headline = h("h2", { "aria-live": "polite" });
  const detail = h("p");
  const advice = h("ul");
  const element = h("section", { hidden: true }, headline, detail, advice);
  return {
    element,
    /** @param {Verdict | undefined} verdict */
    show(verdict) {
      element.hidden = !verdict;
      element.className = `verdict ${TONES[verdict?.tone ?? ""] ?? "busy"}`;
      setText(headline, verdict?.headline ?? "");
      setText(detail, inPageWords(verdict?.sentences.join(" ") ?? ""));
      fill(advice, ...(verdict?.advice ?? []).map((line) => h("li", {}, inPageWords(line))));
    },
  };
}
