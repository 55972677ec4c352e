/** @import { Bench, Run } from './types.js' */
import { Refusal, call, stream } from './client.js';

const RETRY_MS = [250, 500, 1000, 2000];
const HEARTBEAT_MS = 5000;
const HISTORY_LENGTH = 300;

/** @typedef {'connecting' | 'connected' | 'lost' | 'locked'} Link */
/** @typedef {{slot: bigint, backlog: number, lossRatio: number}} Sample */
/** @typedef {{bench: Bench, receivedAt: number, history: Sample[]}} Watched */

/** Keeps every bench as the daemon last told it. It raises "bench" when one changes, and "link" when the connection does. */
export class BenchWatch extends EventTarget {
  /** @type {Map<string, Watched>} */
  benches = new Map();
  /** @type {Link} */
  link = 'connecting';
  /** What the daemon said when it refused the connection, if it did. */
  refusal = '';
  #session = new AbortController();
  #retry = 0;
  #failures = 0;

  constructor() {
    super();
    // A browser opens six connections to a host at most, so streams left open in hidden tabs would starve the visible one.
    document.addEventListener('visibilitychange', () => (document.hidden ? this.#disconnect() : this.connect()));
  }

  async connect() {
    this.#disconnect();
    const session = (this.#session = new AbortController());
    const failure = await this.#follow(session.signal).catch((/** @type {unknown} */ error) => error);
    if (session.signal.aborted) {
      return;
    }

    session.abort();
    this.refusal = failure instanceof Refusal ? failure.message : '';
    if (failure instanceof Refusal && failure.status === 401) {
      this.#setLink('locked');
    } else {
      this.#setLink('lost');
      this.#retry = setTimeout(() => this.connect(), RETRY_MS[Math.min(this.#failures++, RETRY_MS.length - 1)]);
    }
  }

  #disconnect() {
    clearTimeout(this.#retry);
    this.#session.abort();
  }

  /** @param {AbortSignal} signal */
  async #follow(signal) {
    const benches = await list(signal);
    this.benches = new Map(benches.map((bench) => [bench.name, watched(bench, this.benches.get(bench.name))]));
    this.#failures = 0;
    this.#setLink('connected');
    const updates = stream('v1/benches:watch', signal, (/** @type {{bench?: Bench}} */ { bench }) => {
      // A stream that fails ends with a status in place of an update.
      if (bench) {
        this.benches.set(bench.name, watched(bench, this.benches.get(bench.name)));
        this.dispatchEvent(new Event('bench'));
      }
    });
    await Promise.race([updates, heartbeat(signal)]);
  }

  /** @param {Link} link */
  #setLink(link) {
    if (link !== this.link || link === 'locked') {
      this.link = link;
      this.dispatchEvent(new Event('link'));
    }

    this.dispatchEvent(new Event('bench'));
  }
}

/** @param {AbortSignal} signal @returns {Promise<Bench[]>} */
async function list(signal) {
  /** @type {{benches: Bench[]}} */
  const response = await call('v1/benches', { signal: AbortSignal.any([signal, AbortSignal.timeout(HEARTBEAT_MS)]) });
  return response.benches;
}

/**
 * Idle benches send nothing, and neither does a pulled cable. Only asking tells them apart.
 * @param {AbortSignal} signal
 */
async function heartbeat(signal) {
  while (!signal.aborted) {
    await new Promise((resolve) => setTimeout(resolve, HEARTBEAT_MS));
    await list(signal);
  }
}

/** @param {Bench} bench @param {Watched} [before] @returns {Watched} */
function watched(bench, before) {
  const history = before && before.bench.run?.id === bench.run?.id ? before.history : [];
  return { bench, receivedAt: performance.now(), history: extended(history, bench.run) };
}

/** @param {Sample[]} history @param {Run} [run] @returns {Sample[]} */
function extended(history, run) {
  if (!run?.summary) {
    return history;
  }

  const sample = { slot: BigInt(run.summary.slots), backlog: Number(run.summary.backlog), lossRatio: run.summary.lossRatio };
  return [...history.filter(({ slot }) => slot < sample.slot), sample].slice(-HISTORY_LENGTH);
}
