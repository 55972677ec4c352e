/** @import { Replay, Run } from '../api/types.js' */
import { Refusal, call, explain, runPath } from '../api/client.js';
import { ReplayWindow } from './window.js';

const WINDOW_SLOTS = 256;

// Even with every port of the largest switch lit, the daemon's bound on hops leaves a window longer than this.
const LOOK_BACK = 48n;
const RETRY_MS = 3000;
const PATIENCE_MS = 500;

/** Fetches windows of a run, one at a time: each makes the daemon replay the run from its start. */
export class Reel {
  /** @type {ReplayWindow | undefined} */
  window;
  /** Why the last window did not come, if it did not. */
  trouble = '';
  /** How long windows have lately taken to come. */
  costSeconds = 0;
  #run;
  #signal;
  /** @type {AbortController | undefined} */
  #request;
  #asked = { slot: -1n, at: 0 };
  #notBefore = 0;

  /** @param {Run} run @param {AbortSignal} signal */
  constructor(run, signal) {
    this.#run = run;
    this.#signal = signal;
  }

  /** Fetches the window around a slot that the user is waiting for. @param {bigint} slot */
  seek(slot) {
    if (slot === this.#asked.slot) {
      this.prefetch(slot);
    } else if (!this.#request || performance.now() - this.#asked.at > PATIENCE_MS) {
      this.#load(slot);
    }
  }

  /** Fetches the window around a slot, unless one is on its way or has only just come. @param {bigint} slot */
  prefetch(slot) {
    if (!this.#request && performance.now() >= this.#notBefore) {
      this.#load(slot);
    }
  }

  /** @param {bigint} slot */
  async #load(slot) {
    this.#request?.abort();
    const request = (this.#request = new AbortController());
    const signal = AbortSignal.any([this.#signal, request.signal]);
    this.#asked = { slot, at: performance.now() };
    try {
      const start = slot > LOOK_BACK ? slot - LOOK_BACK : 0n;
      /** @type {Replay} */
      const replay = await call(`${runPath(this.#run.id)}/replay?startSlot=${start}&slots=${WINDOW_SLOTS}`, { signal });
      this.window = new ReplayWindow(replay, this.#run.layout.delays);
      this.trouble = '';

      // The longer a run, the dearer its windows. Resting in proportion keeps a watcher from taking a core off the benches.
      const cost = performance.now() - this.#asked.at;
      this.#notBefore = performance.now() + Math.max(400, 3 * cost);
      this.costSeconds += (cost / 1000 - this.costSeconds) / 4;
    } catch (error) {
      if (!signal.aborted) {
        // A window that is out of range stays so, and costs the daemon ten seconds each time that it is asked for.
        this.#notBefore = performance.now() + (error instanceof Refusal && [400, 404].includes(error.status) ? Infinity : RETRY_MS);
        this.trouble = explain(error);
      }
    } finally {
      this.#request = this.#request === request ? undefined : this.#request;
    }
  }
}
