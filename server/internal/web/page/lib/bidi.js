// Right-to-left text reorders its neighbours: two Arabic names in a list swap places, and an override
// in one name reverses the ids after it. Unicode's isolates do what <bdi> does, and also work where
// no element can stand: in a tooltip, an option or a chart.

const DIRECTED =
  /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const OVERRIDES = /[\u202a-\u202e]/g;
const ISOLATES = /[\u2066-\u2069]/g;
const QUOTED = /(?<=“)[^”]*(?=”)|"(?:[^"\\]|\\.)*"/g;

/**
 * A user's text, made safe to stand beside other text.
 * @param {string} text
 */
export function isolated(text) {
  if (!DIRECTED.test(text)) return text;
  return `\u2068${text.replace(OVERRIDES, "").replace(ISOLATES, "")}\u2069`;
}

/**
 * Any text that the page shows. The server's sentences put users' text in quotes.
 * @param {string} text
 */
export function inReadingOrder(text) {
  if (!DIRECTED.test(text)) return text;
  return text.replace(OVERRIDES, "").replace(QUOTED, isolated);
}
