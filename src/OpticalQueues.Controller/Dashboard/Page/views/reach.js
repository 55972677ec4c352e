/** @import { Analysis } from '../api/types.js' */
/** @import { Chart, Point } from '../ui/chart.js' */
import { countingTicks } from '../ui/chart.js';
import { brief, log10 } from '../ui/format.js';

/**
 * Plots the reach under each limit, of a design and of powers of two.
 * @param {Chart} chart @param {Analysis} design @param {Analysis} powers
 */
export function plotReach(chart, design, powers) {
  const limits = Math.min(design.limit, design.delays.length);
  const series = [powers, design].map(({ reachByLimit }) => reachByLimit.slice(1, limits + 1).map(log10));
  const decadesPerTick = Math.ceil(Math.max(1, ...series.flat()) / 4);
  const yTicks = Math.ceil(Math.max(1, ...series.flat()) / decadesPerTick);
  const place = (/** @type {number} */ i) => (i + 0.5) / limits;
  chart.show({
    xTicks: countingTicks(1, limits),
    yTicks: Array.from({ length: yTicks + 1 }, (_, i) => [i / yTicks, powerOfTen(i * decadesPerTick)]),
    lines: series.map((logs, which) => ({
      kind: which ? 'below-limit' : 'baseline',
      dots: limits <= 32,
      points: logs.map((log, i) => /** @type {Point} */ ([place(i), log / (yTicks * decadesPerTick)])),
    })),
  });
}

/** @param {number} exponent */
const powerOfTen = (exponent) => (exponent < 5 ? brief(10 ** exponent) : `1e${exponent}`);

/** How many times further a design reaches than powers of two. @param {Analysis} design */
export function gain({ reach, powersOfTwoReach }) {
  const tenths = (20n * BigInt(reach) + BigInt(powersOfTwoReach)) / (2n * BigInt(powersOfTwoReach));
  return tenths < 10_000n ? (Number(tenths) / 10).toFixed(1) : brief(tenths / 10n);
}
