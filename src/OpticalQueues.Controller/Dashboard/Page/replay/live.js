/** @import { Run } from '../api/types.js' */
import { seconds, slotsOf, word } from '../ui/format.js';
import { Playhead } from './playhead.js';
import { Reel } from './reel.js';

const SHORTEST_SLOT_SECONDS = 0.02;
const LEAST_LAG_SECONDS = 1.2;
const LONGEST_CATCH_UP = 200;

/** Whether a run's slots pass slowly enough to be watched as they happen. @param {Run} run */
export const isWatchable = (run) =>
  word(run.timing) === 'paced' ? seconds(run.slot) >= SHORTEST_SLOT_SECONDS : word(run.timing) === 'stepped' && run.device !== 'emulator';

/** Follows a running run a moment behind, so that it draws only frames that the switch has confirmed. */
export class LiveFollower {
  head = new Playhead();
  #slots = -1n;
  #darkSeconds = 0;
  #pace;

  /** @param {Run} run @param {AbortSignal} signal */
  constructor(run, signal) {
    this.id = run.id;
    this.reel = new Reel(run, signal);
    this.#pace = word(run.timing) === 'paced' ? 1 / seconds(run.slot) : 0;
  }

  /** Moves on by some seconds, and gives the scene if there is one yet. @param {Run} run @param {number} elapsed */
  step(run, elapsed) {
    const { head, reel } = this;
    this.#darkSeconds = slotsOf(run) === this.#slots ? this.#darkSeconds + elapsed : 0;
    this.#slots = slotsOf(run);

    // A window must last through its own coming, the reel's rest and the coming of the next.
    const lag = Math.max(LEAST_LAG_SECONDS, 5 * reel.costSeconds);

    // A run counts slots only up to its last light. In a paced run the clock says how many dark ones have passed since.
    const behind = Number(this.#slots - 1n - head.slot) - head.phase + (this.#darkSeconds - lag) * this.#pace;
    if (behind > LONGEST_CATCH_UP || (!reel.window && behind >= 1)) {
      head.jump(head.slot + BigInt(Math.floor(behind)));
    }

    const window = reel.window;
    const current = window !== undefined && window.end >= this.#slots;
    if (!current && this.#slots > 0n) {
      reel.prefetch(head.slot < this.#slots ? head.slot : this.#slots - 1n);
    }

    if (!window || head.slot < window.start || (!current && head.slot > window.end + BigInt(LONGEST_CATCH_UP))) {
      return undefined;
    }

    const darkEnd = current ? undefined : window.litFrom(window.end - 1n, 1);
    const known = current && this.#pace > 0 && word(run.traffic) !== 'live' ? head.slot + BigInt(LONGEST_CATCH_UP) : (darkEnd ?? window.end) - 1n;
    if (head.slot <= known) {
      const speed = this.#pace > 0 ? this.#pace + behind : 1 + 2 * behind;
      head.advance(Math.max(0, speed) * Math.min(elapsed, 0.5), known);
    }

    return window.sceneAt(head.slot);
  }
}
