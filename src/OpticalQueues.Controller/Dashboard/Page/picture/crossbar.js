/** @import { Drawing } from './drawing.js' */
import { svg } from '../ui/dom.js';
import { brief } from '../ui/format.js';
import { arrow, coil, drawnLengths, fiberLine } from './drawing.js';
import { Track, arc } from './track.js';

/**
 * A matrix with a column for each input and a row for each output. It is folded so that each fiber leaves and returns on
 * the right, as in a rack of spools. Loops then never nest, and the drawing grows by one row a fiber.
 * @param {string[]} delays @param {number} width
 * @returns {Drawing}
 */
export function drawCrossbar(delays, width) {
  const ports = delays.length + 2;
  const narrow = width < 560;
  const pitch = delays.length <= 10 ? 42 : delays.length <= 32 ? 32 : 20;
  const gap = Math.round(pitch * 0.43);
  const step = Math.min(34, (width * (narrow ? 0.34 : 0.3)) / ports);
  const [left, top] = [narrow ? 16 : 22, 44];
  const column = (/** @type {number} */ input) => left + 12 + input * step;
  const row = (/** @type {number} */ output) => top + 20 + (output < 2 ? output * 26 : 62 + (output - 2) * pitch);
  const [right, bottom] = [column(ports - 1) + 14, row(ports - 1) + gap + 14];
  const lengths = delays.map((delay) => brief(delay) + (narrow ? '' : delay === '1' ? ' slot' : ' slots'));
  const labelWidth = 16 + 7.3 * Math.max(...lengths.map((length, i) => `f${i + 1} ${length}`.length));
  const room = width - right - labelWidth - gap;
  const ends = drawnLengths(delays).map((length) => right + room * (0.3 + 0.7 * length));

  const fibers = ends.map((end, i) => {
    const y = row(i + 2);
    return new Track([right, y], ...arc([end, y + gap / 2], gap / 2, -1, 1), [right, y + gap]);
  });
  const inputs = [0, 1].map((input) => new Track([column(input), 18], [column(input), top]));
  const outputs = [0, 1].map((output) => new Track([right, row(output)], [right + Math.min(110, room * 0.5), row(output)]));
  const all = Array.from({ length: ports }, (_, port) => port);
  const lines = (/** @type {(port: number) => string} */ line, from = 0) => all.slice(from).map(line).join('');
  const foot = row(ports - 1) + gap;

  return {
    height: bottom + 4,
    packetRadius: Math.min(9, gap / 2 + 1.5),
    sources: [...inputs, ...fibers],
    sinks: [...outputs, ...fibers],
    switches: () => [],
    parts: [
      svg('rect', { class: 'switch', x: left, y: top, width: right - left, height: bottom - top, rx: 6 }),
      svg('path', { class: 'matrix', 'stroke-width': Math.min(1, step / 6), d: lines((input) => `M${column(input)} ${top}V${foot}`) }),
      svg('path', { class: 'matrix', d: lines((output) => `M${column(0)} ${row(output)}H${right}`) }),
      svg('path', { class: 'matrix return', d: lines((input) => `M${right} ${row(input) + gap}H${column(input)}`, 2) }),
      svg('path', { class: 'crosspoints', d: step < 7 ? '' : lines((input) => lines((output) => `M${column(input)} ${row(output)}h0`)) }),
      svg('text', { x: right, y: top - 10, class: 'end' }, `${ports} × ${ports}`),
      ...inputs.flatMap((lead, input) => [
        svg('path', { class: 'lead', d: lead.d }),
        arrow(column(input), top, 'down'),
        svg('text', { x: column(input) + (input ? -1 : 1) * Math.min(11, step / 2 - 4), y: 9, class: input ? 'name' : 'name end' }, `in${input}`),
      ]),
      ...outputs.flatMap((lead, output) => [
        svg('path', { class: 'lead', d: lead.d }),
        arrow(lead.at(1)[0] + 4, row(output), 'right'),
        svg('text', { x: lead.at(1)[0] + 12, y: row(output), class: 'name' }, output ? 'loss' : 'out'),
      ]),
      ...fibers.flatMap((fiber, i) => [
        fiberLine(fiber, i + 1, delays[i]),
        coil(ends[i] - gap * 0.9, row(i + 2) - gap * 0.36, gap * 0.36),
        svg('text', { x: ends[i] + gap / 2 + 12, y: row(i + 2) + gap / 2 }, svg('tspan', { class: 'name' }, `f${i + 1}`), ` ${lengths[i]}`),
      ]),
    ],
    cross: (input, output) => ({
      before: input < 2
        ? new Track([column(input), top], [column(input), row(output)])
        : new Track([right, row(input) + gap], [column(input), row(input) + gap], [column(input), row(output)]),
      after: new Track([column(input), row(output)], [right, row(output)]),
      crosspoint: [column(input), row(output)],
    }),
  };
}
