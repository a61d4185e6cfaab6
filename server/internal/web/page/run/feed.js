import { isPassing, runPath, stream } from "../lib/api.js";
import { latestOnly, sleep, untilVisible } from "../lib/wait.js";

/** A live run has heartbeats, so a connection that is silent for this long is dead. */
const SILENCE_MS = 30_000;

/** Follows a run from its first message, across lost connections, with no gap or repeat. */
export class Feed {
  #after = "0";
  #nextFollow;

  /**
   * @param {string} runId
   * @param {{onProgress: (progress: Progress) => void, onTrouble: (error: unknown) => void}} listener
   * @param {AbortSignal} signal
   */
  constructor(runId, listener, signal) {
    this.runId = runId;
    this.listener = listener;
    this.#nextFollow = latestOnly(signal);
  }

  /** Follows until the run ends. After a resume, it goes on from where it stopped. */
  async follow() {
    const signal = this.#nextFollow();
    for (; !signal.aborted; await sleep(1000, signal)) {
      await untilVisible(signal);
      try {
        if (await this.#watch(signal)) return;
      } catch (error) {
        if (error instanceof Error && error.name === "AbortError") continue;
        this.listener.onTrouble(error);
        if (!isPassing(error)) return;
      }
    }
  }

  /**
   * @param {AbortSignal} outer
   * @returns {Promise<boolean>} Whether the run has ended.
   */
  async #watch(outer) {
    const connection = new AbortController();
    const signal = AbortSignal.any([outer, connection.signal]);
    const hangUp = () => connection.abort();
    let silence = setTimeout(hangUp, SILENCE_MS);
    // A browser opens six connections to a server at most, so hidden tabs give theirs up.
    document.addEventListener("visibilitychange", hangUp, { signal });
    let ended = false;
    /** @param {{progress: Progress}} message */
    const receive = ({ progress }) => {
      clearTimeout(silence);
      silence = setTimeout(hangUp, SILENCE_MS);
      this.#after = progress.sequence;
      ended = Boolean(progress.result);
      this.listener.onProgress(progress);
    };
    try {
      await stream(`${runPath(this.runId)}/watch?afterSequence=${this.#after}`, { signal }, receive);
      return ended;
    } finally {
      clearTimeout(silence);
      hangUp();
    }
  }
}
