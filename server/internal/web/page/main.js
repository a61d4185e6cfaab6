import { isPassing, session } from "./lib/api.js";
import { isolated } from "./lib/bidi.js";
import { repaintCharts } from "./lib/charts.js";
import { fill, h } from "./lib/dom.js";
import { latestOnly, sleep } from "./lib/wait.js";
import { newRunView } from "./new-run/view.js";
import { runView } from "./run/view.js";
import { runsView } from "./runs.js";
import { signInView } from "./sign-in.js";
import { stagesView } from "./stages/view.js";
import { compareView } from "./what-if/compare.js";
import { whatIfView } from "./what-if/view.js";

/** @typedef {(signal: AbortSignal, ...parts: string[]) => HTMLElement | Promise<HTMLElement>} View */

/** @type {[RegExp, View][]} */
const ROUTES = [
  [/^#\/new(?:\/([\w-]+))?$/, newRunView],
  [/^#\/runs\/([\w-]+)$/, runView],
  [/^#\/runs\/([\w-]+)\/stages$/, stagesView],
  [/^#\/runs\/([\w-]+)\/compare$/, compareView],
  [/^#\/runs\/([\w-]+)\/what-if\/(\w+)$/, whatIfView],
];
const THEME = "paysched.theme";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const signOut = /** @type {HTMLElement} */ (document.getElementById("sign-out"));
const theme = /** @type {HTMLSelectElement} */ (document.getElementById("theme"));
const nextView = latestOnly(new AbortController().signal);

/**
 * Replaces the view, which ends the old one's calls and charts.
 * @param {View} view
 * @param {string[]} parts
 */
async function show(view, ...parts) {
  const signal = nextView();
  signOut.hidden = !session.key();
  while (!signal.aborted) {
    try {
      const element = await view(signal, ...parts);
      if (!signal.aborted) present(element);
      return;
    } catch (error) {
      if (signal.aborted) return;
      present(failure(error));
      if (!isPassing(error)) return;
      await sleep(1000, signal);
    }
  }
}

/** @param {HTMLElement} element */
function present(element) {
  fill(main, element);
  document.title = `${isolated(element.querySelector("h1")?.textContent ?? "")} · paysched`;
  scrollTo(0, 0);
  /** @type {HTMLElement} */ (element.querySelector("[autofocus]") ?? main).focus({ preventScroll: true });
}

/** @param {unknown} error */
function failure(error) {
  const title = isPassing(error) ? "Waiting for the server" : "This page cannot be shown";
  const cause = h("p", { class: "muted", role: "alert" }, error instanceof Error ? error.message : String(error));
  return h("div", { class: "card empty" }, h("h1", {}, title), cause, h("a", { href: "#/" }, "Back to the runs"));
}

function route() {
  const section = location.hash.startsWith("#/new") ? "#/new" : "#/";
  for (const link of document.querySelectorAll(".masthead nav a"))
    link.ariaCurrent = link.getAttribute("href") === section ? "page" : null;
  for (const [pattern, view] of ROUTES) {
    const match = pattern.exec(location.hash);
    if (match) return show(view, ...match.slice(1));
  }
  return show(runsView);
}

function applyTheme() {
  document.documentElement.dataset.theme = theme.value;
  localStorage.setItem(THEME, theme.value);
  repaintCharts();
}

session.onRefused = () => {
  const hadKey = Boolean(session.key());
  session.signOut();
  show(() => signInView(hadKey, route));
};
signOut.addEventListener("click", () => {
  session.signOut();
  route();
});
theme.value = localStorage.getItem(THEME) ?? "";
theme.addEventListener("change", applyTheme);
for (const query of ["(prefers-color-scheme: dark)", "print"]) matchMedia(query).addEventListener("change", repaintCharts);
addEventListener("hashchange", route);
applyTheme();
route();
