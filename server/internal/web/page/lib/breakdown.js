import { isolated } from "./bidi.js";

/**
 * Something that a stage can name. An event stands only where no activity can: a start, or one in arrow form.
 * @typedef {{kind: "package" | "activity" | "event", id: string}} Deliverable
 */

/**
 * A package with what it holds. The root stands for the whole project.
 * @typedef {object} Branch
 * @property {string} id
 * @property {string} name
 * @property {Branch | undefined} parent
 * @property {Branch[]} branches
 * @property {Activity[]} activities Those that it holds directly.
 * @property {number} size How many activities are under it.
 */

const FINISH = ".finish";

/** @param {Deliverable} deliverable */
export const keyOf = ({ kind, id }) => `${kind} ${id}`;

/** A project's work breakdown. */
export class Breakdown {
  /** @type {Map<string, Branch>} */
  #branches = new Map();
  #activities;
  /** @type {{deliverable: Deliverable, id: string, name: string, text: string}[] | undefined} */
  #index;

  /** @param {Pick<Instance, "activities" | "packages">} project */
  constructor({ activities, packages }) {
    this.#activities = new Map(activities.map((activity) => [activity.id, activity]));
    this.root = emptyBranch("", "");
    for (const { id, name } of packages) this.#branches.set(id, emptyBranch(id, name || id));
    for (const { id, parent } of packages) {
      const branch = this.#branch(id);
      branch.parent = this.#branch(parent);
      branch.parent.branches.push(branch);
    }
    for (const activity of activities) this.#branch(activity.package).activities.push(activity);
    countAndPrune(this.root);
  }

  /** @param {string} id */
  #branch(id) {
    return this.#branches.get(id) ?? this.root;
  }

  /**
   * @param {string} event
   * @returns {Deliverable}
   */
  ofEvent(event) {
    const id = event.slice(0, -FINISH.length);
    const activity = event.endsWith(FINISH) ? this.#activities.get(id) : undefined;
    return activity && !activity.endEvent ? { kind: "activity", id } : { kind: "event", id: event };
  }

  /**
   * The event at which an activity is complete.
   * @param {string} id
   */
  endEventOf(id) {
    return this.#activities.get(id)?.endEvent || id + FINISH;
  }

  /** @param {Deliverable} deliverable */
  nameOf({ kind, id }) {
    if (kind === "event") return `Event ${isolated(id)}`;
    const found = kind === "package" ? this.#branches.get(id) : this.#activities.get(id);
    return isolated(found?.name || id);
  }

  /**
   * Its name, after its id if it is an activity, or after as many parents' as tell a package from the others.
   * @param {Deliverable} deliverable
   */
  labelOf(deliverable) {
    if (deliverable.kind === "package") return this.#distinctName(this.#branch(deliverable.id));
    const named = deliverable.kind === "activity" && this.#activities.get(deliverable.id)?.name;
    return named ? `${isolated(deliverable.id)} ${isolated(named)}` : this.nameOf(deliverable);
  }

  /** @param {Branch} branch */
  #distinctName(branch) {
    const names = [branch.name];
    /** @type {(Branch | undefined)[]} Those that the names so far also fit, as far up as the names go. */
    let rivals = [...this.#branches.values()].filter((other) => other !== branch && other.name === branch.name);
    for (let above = branch.parent; rivals.length > 0 && above?.parent; above = above.parent) {
      const { name } = above;
      names.unshift(name);
      rivals = rivals.map((rival) => rival?.parent).filter((rival) => rival?.name === name);
    }
    return names.map(isolated).join(" › ");
  }

  /**
   * The names of the packages around it, from the top. Names such as "Delivery" repeat without them.
   * @param {Deliverable} deliverable
   */
  placeOf({ kind, id }) {
    const names = [];
    let branch = kind === "package" ? this.#branch(id).parent : this.#branch(this.#activities.get(id)?.package ?? "");
    for (; branch && branch !== this.root; branch = branch.parent) {
      // A package that holds everything tells nothing apart.
      if (branch.size < this.root.size) names.unshift(isolated(branch.name));
    }
    return names.join(" › ");
  }

  /** @param {string} id A package's. */
  sizeOf(id) {
    return this.#branch(id).size;
  }

  /**
   * The packages and activities with every word in their id, name or place. Exact matches come
   * first, then those whose own name has the words, with packages before activities.
   * @param {string} query
   */
  find(query) {
    this.#index ??= this.#buildIndex();
    const wanted = query.trim().toLowerCase();
    const words = wanted.split(/\s+/);
    /** @type {Deliverable[][]} */
    const [exact, byName, byPlace] = [[], [], []];
    for (const { deliverable, id, name, text } of this.#index) {
      if (!words.every((word) => text.includes(word))) continue;
      if (wanted && (id === wanted || name === wanted)) exact.push(deliverable);
      else if (words.every((word) => name.includes(word))) byName.push(deliverable);
      else byPlace.push(deliverable);
    }
    return [...exact, ...byName, ...byPlace];
  }

  #buildIndex() {
    /** @type {[Deliverable, string][]} */
    const entries = [];
    for (const { id, name, size } of this.#branches.values()) {
      if (size > 0) entries.push([{ kind: "package", id }, name]);
    }
    for (const { id, name } of this.#activities.values()) entries.push([{ kind: "activity", id }, name]);
    return entries.map(([deliverable, name]) => {
      // A package's id is seldom shown, so a search for an activity's number must not find it.
      const id = deliverable.kind === "activity" ? deliverable.id.toLowerCase() : "";
      return { deliverable, id, name: name.toLowerCase(), text: `${id} ${name} ${this.placeOf(deliverable)}`.toLowerCase() };
    });
  }
}

/**
 * @param {string} id
 * @param {string} name
 * @returns {Branch}
 */
const emptyBranch = (id, name) => ({ id, name, parent: undefined, branches: [], activities: [], size: 0 });

/** @param {Branch} branch */
function countAndPrune(branch) {
  branch.size = branch.activities.length;
  for (const inner of branch.branches) {
    countAndPrune(inner);
    branch.size += inner.size;
  }
  branch.branches = branch.branches.filter(({ size }) => size > 0);
}
