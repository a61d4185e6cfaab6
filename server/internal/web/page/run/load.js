import { call, runPath, session } from "../lib/api.js";
import { isLive } from "./state.js";

/** @typedef {{run: Run, instance: Instance}} Loaded */

/** @type {{key: string | null, loaded: Loaded} | undefined} */
let latest;

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function loadRun(id, signal) {
  /** @type {Loaded} */
  const loaded = await call(`${runPath(id)}?includeInstance=true`, { signal });
  rememberRun(loaded);
  return loaded;
}

/** @param {Loaded} [loaded] Nothing forgets it. */
export function rememberRun(loaded) {
  latest = loaded && { key: session.key(), loaded };
}

/**
 * As loadRun, but an ended run that was just on show is not fetched again: a large
 * project's proposal is many megabytes.
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function recentRun(id, signal) {
  const known = latest?.key === session.key() ? latest.loaded : undefined;
  return known?.run.id === id && !isLive(known.run.state) ? known : loadRun(id, signal);
}
