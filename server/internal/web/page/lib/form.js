import { ApiError, Code } from "./api.js";
import { alertBox, button, h, setText } from "./dom.js";
import { inPageWords } from "./flags.js";
import { latestOnly } from "./wait.js";
import { capital } from "./words.js";

let fieldsMade = 0;

/** An input with its label, its hint and the place for its error. */
export class Field {
  #hint;
  #error;

  /**
   * @param {string} label
   * @param {string[]} paths The request's fields, or their last parts, whose faults show here.
   * @param {{hint?: string, type?: string, placeholder?: string, choices?: Record<string, string>}} [options]
   */
  constructor(label, paths, { hint = "", type = "text", placeholder, choices } = {}) {
    const id = `field-${++fieldsMade}`;
    const shared = { id, "aria-describedby": `${id}-error ${id}-hint` };
    this.paths = paths;
    this.input = choices
      ? h("select", shared, ...Object.entries(choices).map(([value, text]) => h("option", { value }, text)))
      : h("input", { ...shared, type, placeholder, autocomplete: "off", spellcheck: "false" });
    this.#hint = h("small", { id: `${id}-hint`, class: "muted" }, hint);
    this.#error = h("small", { id: `${id}-error`, class: "error", role: "alert" });
    this.element = h("div", { class: "field" }, h("label", { for: id }, label), this.input, this.#error, this.#hint);
    /** Whether the user has typed here, after which nothing overwrites the text. */
    this.edited = false;
    this.input.addEventListener("input", () => {
      this.edited = true;
    });
  }

  get text() {
    return this.input.value.trim();
  }

  /** What a file field holds. */
  get file() {
    return /** @type {HTMLInputElement} */ (this.input).files?.[0];
  }

  get saysNone() {
    return this.text.toLowerCase() === "none";
  }

  /** @param {string} text */
  suggest(text) {
    if (!this.edited && this.input.value !== text) this.input.value = text;
  }

  /** @param {string} text */
  hint(text) {
    setText(this.#hint, text);
  }

  /** @param {string} message Empty clears the error. */
  fault(message) {
    setText(this.#error, capital(message));
    this.input.ariaInvalid = message ? "true" : null;
    if (message) this.element.closest("details")?.setAttribute("open", "");
  }

  /**
   * A fault that the page finds, in the shape of the server's.
   * @param {string} description
   */
  refusal(description) {
    const fieldViolations = [{ field: this.paths[0], description }];
    return new ApiError({ code: Code.invalidArgument, message: description, details: [{ fieldViolations }] });
  }

  /** A comma that does not separate thousands is refused: 1,5 must not become 15. */
  number(text = this.text) {
    if (!text) return undefined;
    const plain = text.replace("−", "-").replace(/^(-?)\p{Sc}\s*/u, "$1");
    if (!/^-?(?=\.?\d)(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?$/.test(plain)) throw this.refusal("Enter a number, such as 1,250.5");
    return Number(plain.replaceAll(",", ""));
  }

  /** Text for the server to read, in which a plain number loses its thousands separators. */
  words() {
    return /^[\d.]*,[\d,.]*$/.test(this.text) ? String(this.number()) : this.text;
  }

  /** Entries such as "a=1; b=2". */
  pairs() {
    const entries = this.text.split(";").filter((entry) => entry.trim());
    return entries.map((entry) => {
      const [, name, value] = /^([^=]+)=(.+)$/.exec(entry.trim()) ?? [];
      if (!value) throw this.refusal("Write each as name=value, with semicolons between them");
      return [name.trim(), value.trim()];
    });
  }

  whole() {
    const value = this.number();
    if (value !== undefined && (!Number.isInteger(value) || Math.abs(value) >= 2 ** 31)) {
      throw this.refusal("Enter a whole number, up to 2,147,483,647");
    }
    return value;
  }

  /** A percentage within a range, as a share: 10 is 0.1. */
  share(least = 0, most = Number.POSITIVE_INFINITY) {
    const value = this.number(this.text.replace(/(?<=\d)\s*%$/, ""));
    if (value === undefined) return undefined;
    if (value < least) throw this.refusal(`Must be at least ${least}%`);
    if (value > most) throw this.refusal(`Must be at most ${most}%`);
    return value / 100;
  }

  /** A length of time such as 90, 90 s, 5 min or 1 h 30 min, as protobuf JSON writes it. */
  duration() {
    if (!this.text) return undefined;
    const part = /(\d+(?:\.\d+)?)\s*(h|min|m|s|$)\s*/gi;
    let total = 0;
    for (const [, size, unit] of this.text.matchAll(part))
      total += Number(size) * ({ h: 3600, m: 60 }[unit.charAt(0).toLowerCase()] ?? 1);
    if (this.text.replace(part, "") || total > 1e9) throw this.refusal("Enter a time, such as 90 s, 5 min or 1 h");
    return `${total.toFixed(3)}s`;
  }
}

const MOST_LISTED = 8;

/**
 * Puts each fault of a request beside its field, and the rest in one box.
 * @param {() => Field[]} fieldsNow
 */
export function faultBoard(fieldsNow) {
  const box = alertBox();
  return {
    element: box.element,
    /**
     * @param {unknown} [error] Nothing clears every fault.
     * @returns {Field | undefined} The first field at fault.
     */
    show(error) {
      if (error instanceof Error && error.name === "AbortError") return undefined;
      const fields = fieldsNow();
      const violations = error instanceof ApiError ? error.violations : [];
      const placed = violations.map((violation) => ({
        description: inPageWords(violation.description),
        at: fields.find((field) => concerns(violation, field)),
      }));
      for (const field of fields) {
        field.fault(placed.flatMap(({ at, description }) => (at === field ? description : [])).join("; "));
      }
      const rest = placed.flatMap(({ at, description }) => (at ? [] : description));
      if (rest.length > MOST_LISTED) rest.splice(MOST_LISTED, rest.length, `and ${rest.length - MOST_LISTED} more`);
      box.show(violations.length ? rest.join("\n") : error);
      return placed.find(({ at }) => at)?.at;
    },
  };
}

/**
 * @param {Violation} violation
 * @param {Field} field
 */
function concerns(violation, field) {
  const path = `.${violation.field}[`;
  return !field.element.closest("[hidden]") && field.paths.some((end) => path.includes(`.${end}[`));
}

/**
 * A form that never navigates, and takes one submission at a time.
 * @param {string} kind
 * @param {ReturnType<typeof faultBoard>} faults Shows what submit throws.
 * @param {() => Promise<void>} submit
 * @param {import("./dom.js").Child[]} children
 */
export function form(kind, faults, submit, ...children) {
  const element = h("form", { class: kind, novalidate: true }, ...children);
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    faults.show();
    try {
      await submit();
    } catch (error) {
      const field = faults.show(error);
      if (field) field.input.focus();
      else faults.element.scrollIntoView({ block: "nearest" });
    }
    element.ariaBusy = null;
  });
  return element;
}

/** @typedef {(signal: AbortSignal, report: (status: string) => void) => Promise<void>} Work */

/**
 * A form that starts long work, says how it is going, and can stop it.
 * @param {string} label
 * @param {Field[]} fields
 * @param {Work} work
 * @param {AbortSignal} signal
 */
export function stoppableForm(label, fields, work, signal) {
  const faults = faultBoard(() => fields);
  const nextWork = latestOnly(signal);
  const status = h("span", { class: "muted", role: "status" });
  const submit = submitButton(label);
  const stop = button("Stop", nextWork, "danger");
  stop.hidden = true;

  async function run() {
    try {
      await work(nextWork(), (text) => {
        stop.hidden = false;
        status.textContent = text;
      });
    } finally {
      if (document.activeElement === stop) submit.focus();
      stop.hidden = true;
      status.textContent = "";
    }
  }

  const actions = h("div", { class: "actions" }, submit, stop, status);
  return { element: form("study-form", faults, run, fieldGrid(fields), actions, faults.element), stop: nextWork };
}

/** @param {Field[]} fields */
export const fieldGrid = (fields) => h("div", { class: "fields" }, ...fields.map((field) => field.element));

/** @param {string} label */
export const submitButton = (label) => h("button", { type: "submit", class: "primary" }, label);
