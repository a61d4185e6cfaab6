import { inReadingOrder } from "./bidi.js";

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => void)>} Attributes */

/**
 * Builds an element. A string child is always text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] A function under "onclick" listens for clicks, and so on.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * As h, for SVG.
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const present = children.flatMap((child) => child || []);
  element.replaceChildren(...present.map((child) => (typeof child === "string" ? inReadingOrder(child) : child)));
}

/**
 * Leaves equal text alone, which keeps a selection and spares screen readers.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  const shown = inReadingOrder(text);
  if (element.textContent !== shown) element.textContent = shown;
}

/**
 * @param {string} title
 * @param {string} remark
 * @param {Child[]} children
 */
export function card(title, remark, ...children) {
  const heading = h("h2", {}, title, " ", h("span", { class: "muted" }, remark));
  return h("section", { class: "card", "aria-label": title }, heading, ...children);
}

/**
 * A region that scrolls, by keyboard too.
 * @param {string} label
 * @param {Child[]} children
 */
export function scroller(label, ...children) {
  return h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, ...children);
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {string} [kind]
 */
export function button(label, onclick, kind) {
  return h("button", { type: "button", class: kind, onclick }, label);
}

/**
 * @param {string} tone
 * @param {string} label
 */
export const pill = (tone, label) => h("span", { class: `pill ${tone}` }, label);

/** @param {string[]} lines */
export const bullets = (lines) => h("ul", { class: "bullets" }, ...lines.map((line) => h("li", {}, line)));

/** @param {[label: string, value: string][]} facts */
export function factList(facts) {
  return h("dl", { class: "terms" }, ...facts.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))));
}

/**
 * @template Row
 * @typedef {{title: string, kind?: string, cell: (row: Row, index: number) => Child}} Column
 */

/**
 * @template Row
 * @param {Column<Row>[]} columns
 */
export function tableHead(columns) {
  return h("thead", {}, h("tr", {}, ...columns.map(({ title, kind }) => h("th", { class: kind, scope: "col" }, title))));
}

/**
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row} row
 * @param {number} index
 */
export function tableRow(columns, row, index) {
  return h("tr", {}, ...columns.map(({ title, kind, cell }) => h("td", { class: kind, "data-label": title }, cell(row, index))));
}

/**
 * @template Row
 * @param {string} kind
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export function table(kind, columns, rows) {
  return h("table", { class: kind }, tableHead(columns), h("tbody", {}, ...rows.map((row, i) => tableRow(columns, row, i))));
}

/** A place for a failure, hidden while there is none. */
export function alertBox() {
  const element = h("p", { class: "alert bad", role: "alert", hidden: true });
  return {
    element,
    /** @param {unknown} [problem] An error or a message; nothing clears the box. */
    show(problem = "") {
      if (problem instanceof Error && problem.name === "AbortError") return;
      setText(element, problem instanceof Error ? problem.message : String(problem));
      element.hidden = !element.textContent;
    },
  };
}
