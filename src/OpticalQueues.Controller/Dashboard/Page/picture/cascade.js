/** @import { Drawing } from './drawing.js' */
/** @import { Point } from './track.js' */
import { svg } from '../ui/dom.js';
import { brief } from '../ui/format.js';
import { arrow, coil, drawnLengths, fiberLine } from './drawing.js';
import { Track, arc } from './track.js';

// Half a switch's width, and the height of its fiber ports above its line ports.
const HALF = 17;
const RISE = 18;
const BEND = 9;
const MARGIN = 40;

/**
 * A gate, then a chain of 2x2 switches with a fiber looped over each. A long chain wraps like lines of text.
 * @param {string[]} delays @param {boolean} descending @param {number} width
 * @returns {Drawing}
 */
export function drawCascade(delays, descending, width) {
  const count = delays.length + 1;
  const perLine = Math.min(count, Math.max(2, Math.floor((width - 2 * MARGIN) / 66)));
  const cell = Math.min(150, (width - 2 * MARGIN) / perLine);
  const left = (width - cell * perLine) / 2;
  const tallest = count <= perLine ? 190 : count <= 4 * perLine ? 90 : 48;
  const lineHeight = tallest + 104;

  // Position 0 is the gate. Reversing the chain is its own inverse, so this maps switches to positions and back.
  const flip = (/** @type {number} */ number) => (descending && number > 0 ? count - number : number);
  const x = (/** @type {number} */ position) => left + ((position % perLine) + 0.5) * cell;
  const y = (/** @type {number} */ position) => Math.floor(position / perLine) * lineHeight + tallest + 56;
  const positions = Array.from({ length: count }, (_, position) => position);

  /** The line from one switch to another, through those between. @param {number} from @param {number} to @returns {Point[]} */
  const line = (from, to) => positions.slice(from + 1, to + 1).flatMap((next) => {
    const [above, far, near] = [y(next - 1), left + cell * perLine + 6, left - 6];
    /** @type {Point[]} */
    const wrap = next % perLine ? [] : [[far, above], [far, above + 42], [near, above + 42], [near, y(next)]];
    return [[x(next - 1) + HALF, above], ...wrap, [x(next) - HALF, y(next)]];
  });

  const tops = drawnLengths(delays).map((length, i) => y(flip(i + 1)) - RISE - 24 - (tallest - 24) * length);
  const reach = Math.min(cell / 2 - BEND - 7, HALF + 8);
  const fibers = tops.map((top, i) => {
    const [centre, port] = [x(flip(i + 1)), y(flip(i + 1)) - RISE];
    return new Track(
      [centre + HALF, port],
      ...arc([centre + reach, port - BEND], BEND, 1, 0),
      ...arc([centre + reach, top + BEND], BEND, 0, -1),
      ...arc([centre - reach, top + BEND], BEND, -1, -2),
      ...arc([centre - reach, port - BEND], BEND, 2, 1),
      [centre - HALF, port]);
  });
  const last = count - 1;
  const [entry, exit] = [Math.max(8, x(0) - HALF - 70), Math.min(width - 12, x(last) + HALF + 70)];
  const input = new Track([entry, y(0)], [x(0) - HALF, y(0)]);
  const out = new Track([x(last) + HALF, y(last)], [exit, y(last)]);
  const loss = new Track([x(0) + HALF, y(0) - RISE], ...arc([x(0) + HALF, y(0) - RISE - BEND], BEND, 1, 0), [x(0) + HALF + BEND, y(0) - RISE - 44]);
  const [lossX, lossY] = loss.at(1);

  /** Where light goes in and comes out of the switch at a position. @param {number} position @param {boolean} upper */
  const sides = (position, upper) =>
    [-HALF, HALF].map((offset) => /** @type {Point} */ ([x(position) + offset, y(position) - (upper ? RISE : 0)]));

  return {
    height: y(last) + 44,
    packetRadius: 8.5,
    sources: [input, input, ...fibers],
    sinks: [out, loss, ...fibers],
    parts: [
      svg('path', { class: 'lead', d: [input, out, loss, new Track(...line(0, last))].map((track) => track.d).join('') }),
      arrow(exit + 5, y(last), 'right'),
      svg('path', { class: 'arrow', d: `M${lossX} ${lossY - 5}l-3.5 7h7z` }),
      svg('text', { x: entry, y: y(0) + 16, class: 'name' }, 'in0'),
      svg('text', { x: exit + 6, y: y(last) + 16, class: 'name end' }, 'out'),
      svg('text', { x: lossX - 9, y: lossY, class: 'name end' }, 'loss'),
      ...fibers.flatMap((fiber, i) => [fiberLine(fiber, i + 1, delays[i]), coil(x(flip(i + 1)), tops[i] - 7, 7)]),
      ...fibers.map((_, i) => svg('text', { x: x(flip(i + 1)), y: tops[i] - 25, class: 'middle' }, brief(delays[i]))),
      ...positions.flatMap((position) => [
        svg('rect', { class: 'switch', x: x(position) - HALF, y: y(position) - RISE - 9, width: 2 * HALF, height: RISE + 18, rx: 4 }),
        svg('text', { x: x(position), y: y(position) + 22, class: 'name middle' }, position ? `f${flip(position)}` : 'gate'),
      ]),
    ],
    switches: (word) => positions.map((position) => {
      const cross = word[flip(position)] !== '=';
      const ways = (position ? [false, true] : [false]).map((upper) => new Track(sides(position, upper)[0], sides(position, upper !== cross)[1]));
      return svg('path', { class: 'setting', 'data-state': cross ? 'cross' : 'bar', d: ways.map((way) => way.d).join('') });
    }),
    cross(from, to) {
      const start = from < 2 ? 0 : flip(from - 1);
      const end = to < 2 ? [last, 0][to] : flip(to - 1);
      const way = new Track(sides(start, from >= 2)[0], ...line(start, end), sides(end, to > 0)[1]);

      // A packet is shown in the switch that takes it off the line, or else as it leaves the last.
      const rest = way.at(to === 0 ? 1 : 1 - HALF / way.length);
      return { before: new Track(...way.points.slice(0, -1), rest), after: new Track(rest, way.at(1)) };
    },
  };
}
