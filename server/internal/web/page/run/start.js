import { call } from "../lib/api.js";

/**
 * Returns a function that starts a run and goes to it. The same request again, as after a lost
 * answer, finds the run that the first one made.
 * @param {AbortSignal} signal
 */
export function runStarter(signal) {
  let sent = { request: "", idempotencyKey: "" };
  /** @param {{instance: Instance, options?: SolveOptions, proposalOptions?: ProposalOptions}} body */
  return async (body) => {
    const request = JSON.stringify(body);
    if (request !== sent.request) sent = { request, idempotencyKey: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    /** @type {{run: Run}} */
    const { run } = await call("/v1/runs", { body: { ...body, idempotencyKey: sent.idempotencyKey }, signal });
    location.hash = `#/runs/${run.id}`;
  };
}
