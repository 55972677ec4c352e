/** @import { Point, Track } from './track.js' */
import { svg } from '../ui/dom.js';
import { counted, log10 } from '../ui/format.js';

/**
 * A bench laid out for one width.
 * @typedef {object} Drawing
 * @property {number} height
 * @property {number} packetRadius
 * @property {SVGElement[]} parts What never changes.
 * @property {Track[]} sources By input port, the way to the switch: a lead, or a whole fiber.
 * @property {Track[]} sinks By output port, the way from the switch.
 * @property {(input: number, output: number) => Crossing} cross
 * @property {(word: string) => SVGElement[]} switches A cascade's switches in the states of a word.
 */

/**
 * The way through the switch. A packet is at the end of `before` in the very slot of its hop.
 * @typedef {{before: Track, after: Track, crosspoint?: Point}} Crossing
 */

/**
 * How long to draw each fiber, from 0 to 1. The scale is logarithmic, since one may be 10^18 times another.
 * @param {string[]} delays
 */
export function drawnLengths(delays) {
  const longest = Math.max(Math.log10(2), ...delays.map(log10));
  return delays.map((delay) => log10(delay) / longest);
}

/** @param {Track} track @param {number} fiber @param {string} delay */
export const fiberLine = (track, fiber, delay) =>
  svg('path', { class: 'fiber', d: track.d }, svg('title', {}, `Fiber ${fiber}: ${counted(delay, 'slot')}`));

/** The three turns that stand for a spool of fiber. @param {number} x @param {number} y @param {number} radius */
export const coil = (x, y, radius) =>
  svg('g', { class: 'coil' }, ...[-1, 0, 1].map((turn) => svg('circle', { cx: x + turn * radius * 0.55, cy: y, r: radius })));

/** An arrowhead with its tip at a point. @param {number} x @param {number} y @param {'right' | 'down'} way */
export const arrow = (x, y, way) => svg('path', { class: 'arrow', d: `M${x} ${y}${way === 'right' ? 'l-7 -3.5v7z' : 'l-3.5 -7h7z'}` });
