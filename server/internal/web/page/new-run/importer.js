import { call } from "../lib/api.js";
import { latestOnly } from "../lib/wait.js";

/**
 * Returns a function that imports one file under given options and terms. A large schedule takes
 * seconds, so the same request again gets the same answer, and another one stops the one before.
 * @param {AbortSignal} signal
 */
export function importer(signal) {
  const nextImport = latestOnly(signal);
  /** @type {{request: string, answer: Promise<Imported>} | undefined} */
  let latest;

  /**
   * @param {{filename: string, content: string}} file
   * @param {{options: object, terms: object}} settings
   */
  return (file, settings) => {
    const request = JSON.stringify(settings);
    if (latest?.request === request) return latest.answer;
    const answer = importProject({ ...file, ...settings }, nextImport());
    latest = { request, answer };
    answer.catch(() => {
      if (latest?.answer === answer) latest = undefined; // the failure may pass
    });
    return answer;
  };
}

/**
 * @param {object} body
 * @param {AbortSignal} signal
 * @returns {Promise<Imported>}
 */
async function importProject(body, signal) {
  /** @type {Imported} */
  const imported = await call("/v1/import", { body, signal });
  if (imported.instance.terms) return imported;
  // Instance JSON without terms gets the defaults only once some term is given.
  return call("/v1/import", { body: { ...body, terms: { costShareAtStart: 0.5 } }, signal });
}
