// Which rows a Gantt chart has, when its activities are grouped by package.

/** @typedef {import("../lib/breakdown.js").Branch} Branch */
/** @typedef {{depth: number, branch: Branch, open: boolean} | {depth: number, activity: Activity}} Entry */

/** A larger project opens with its packages closed, from some depth on. */
const ROWS_AT_FIRST = 150;

/**
 * The packages to open at first: whole levels, for as long as the rows stay few.
 * @param {Branch} root
 */
export function openAtFirst(root) {
  /** @param {Branch[]} level */
  const rowsIn = (level) => level.reduce((rows, { branches, activities }) => rows + branches.length + activities.length, 0);
  /** @type {Set<Branch>} */
  const open = new Set();
  let rows = rowsIn([root]);
  for (let level = root.branches; level.length > 0; level = level.flatMap(({ branches }) => branches)) {
    const alone = rows === open.size + 1;
    rows += rowsIn(level);
    if (rows > ROWS_AT_FIRST && !alone) break;
    for (const branch of level) open.add(branch);
  }
  return open;
}

/**
 * The rows under a package: its own activities, then its packages.
 * @param {Branch} branch
 * @param {(branch: Branch) => boolean} isOpen
 * @param {(activities: Activity[]) => Activity[]} select Picks and orders a package's own activities.
 * @returns {Entry[]}
 */
export function outline(branch, isOpen, select, depth = 0) {
  /** @type {Entry[]} */
  const own = select(branch.activities).map((activity) => ({ depth, activity }));
  const inner = branch.branches.flatMap((inside) => {
    const open = isOpen(inside);
    const rows = open ? outline(inside, isOpen, select, depth + 1) : [];
    const nothingSelected = open && rows.length === 0;
    return nothingSelected ? [] : [{ depth, branch: inside, open }, ...rows];
  });
  return [...own, ...inner];
}
