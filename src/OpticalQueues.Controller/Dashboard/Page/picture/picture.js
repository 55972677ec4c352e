/** @import { Layout } from '../api/types.js' */
/** @import { Crossing, Drawing } from './drawing.js' */
/** @import { Point } from './track.js' */
import { fill, html, onWidth, set, svg } from '../ui/dom.js';
import { layoutLine, word } from '../ui/format.js';
import { drawCascade } from './cascade.js';
import { drawCrossbar } from './crossbar.js';
import { Overview } from './overview.js';

// A crossing takes no time in truth. It is drawn over this share of a slot on either side, so that the eye can follow it.
const CROSSING = 0.25;

/**
 * A bench in one slot.
 * @typedef {object} Scene
 * @property {{input: number, output: number, packet?: string, passes?: number}[]} hops Without a packet, a standing connection.
 * @property {{fiber: number, age: number, packet: string, passes: number}[]} lights By fiber, oldest first. Age is in slots.
 * @property {string} switches A cascade's word. Empty means all cross.
 * @property {number[]} [litFibers] Fibers to draw lit from end to end.
 */

/** @type {Scene} */
export const PARKED = { hops: [], lights: [], switches: '' };

/** The standing connections that send in0 through some fibers to out. @param {Layout} layout @param {number[]} fibers @returns {Scene} */
export function standingRoute(layout, fibers) {
  const ports = (isDescending(layout) ? fibers.toReversed() : fibers).map((fiber) => fiber + 1);
  return {
    hops: [0, ...ports].map((input, i) => ({ input, output: ports[i] ?? 0 })),
    lights: [],
    switches: `=${layout.delays.map((_, i) => (fibers.includes(i + 1) ? 'x' : '=')).join('')}`,
    litFibers: fibers,
  };
}

/** The class that colours a number of passes. @param {number} passes @param {number} limit */
export const passClass = (passes, limit) => (passes >= limit ? 'at-limit' : 'below-limit');

/** @param {Layout} layout */
const isDescending = (layout) => word(layout.topology) === 'cascade' && word(layout.queue) === 'decompressor';

/** Draws a bench, and packets on it. */
export class Picture {
  #fixed = svg('g');
  #frame = svg('g');
  #packets = svg('g');
  #canvas = svg('svg', { role: 'img', height: 0 }, this.#fixed, this.#frame, this.#packets);
  #stillness = matchMedia('(prefers-reduced-motion: reduce)');
  #viewport = html('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'Picture of the bench' }, this.#canvas);
  #overview = new Overview((fiber) =>
    this.#viewport.scrollTo({ top: (this.#drawing?.sinks[fiber + 1].at(0)[1] ?? 0) - this.#viewport.clientHeight / 2 }));
  element = html('div', { class: 'picture' }, this.#overview.element, this.#viewport);
  /** @type {Layout | undefined} */
  #layout;
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {Crossing[]} */
  #crossings = [];
  #scene = PARKED;
  #phase = 0;

  constructor() {
    onWidth(this.#viewport, () => this.#draw());
  }

  /** @param {Layout} layout */
  setLayout(layout) {
    if (JSON.stringify(layout) !== JSON.stringify(this.#layout)) {
      [this.#layout, this.#scene] = [layout, PARKED];
      this.#draw();
    }
  }

  /** @param {Scene} scene @param {number} [phase] How far before or after the slot's own instant, from -0.5 to 0.5. */
  show(scene, phase = 0) {
    const [oldScene, oldPhase] = [this.#scene, this.#phase];
    [this.#scene, this.#phase] = [scene, this.#stillness.matches ? 0 : phase];
    if (scene !== oldScene) {
      this.#drawFrame();
    }

    if (scene !== oldScene || this.#phase !== oldPhase) {
      this.#drawPackets();
    }
  }

  #draw() {
    const [layout, width] = [this.#layout, this.#viewport.clientWidth];
    if (layout && width > 0) {
      const cascade = word(layout.topology) === 'cascade';
      this.#drawing = cascade ? drawCascade(layout.delays, isDescending(layout), width) : drawCrossbar(layout.delays, width);
      set(this.#canvas, { height: this.#drawing.height, 'aria-label': layoutLine(layout) });
      fill(this.#fixed, ...this.#drawing.parts);
      this.#overview.element.hidden = this.#viewport.scrollHeight < 1.25 * this.#viewport.clientHeight;
      this.#drawFrame();
      this.#drawPackets();
    }
  }

  #drawFrame() {
    const [drawing, { hops, switches, litFibers = [] }] = [this.#drawing, this.#scene];
    if (drawing) {
      this.#overview.show(drawing.sinks.length - 2, this.#scene);
      this.#crossings = hops.map(({ input, output }) => drawing.cross(input, output));
      fill(this.#frame,
        ...drawing.switches(switches),
        ...litFibers.map((fiber) => svg('path', { class: 'beam lit-fiber', d: drawing.sinks[fiber + 1].d })),
        ...hops.map(({ input, output }, i) => {
          const { before, after, crosspoint } = this.#crossings[i];
          const tracks = [input < 2 && drawing.sources[input], before, after, output < 2 && drawing.sinks[output]];
          return svg('g', { class: output === 1 ? 'beam lost' : 'beam' },
            svg('path', { d: tracks.map((track) => (track ? track.d : '')).join('') }),
            crosspoint && svg('circle', { cx: crosspoint[0], cy: crosspoint[1], r: 3 }));
        }));
    }
  }

  #drawPackets() {
    const [drawing, layout, phase, { hops, lights }] = [this.#drawing, this.#layout, this.#phase, this.#scene];
    if (!drawing || !layout) {
      return;
    }

    const inFiber = (/** @type {number} */ port, /** @type {number} */ age) =>
      drawing.sinks[port].at((age - CROSSING) / (Number(layout.delays[port - 2]) - 2 * CROSSING));
    const places = lights.map(({ fiber, age }) => inFiber(fiber + 1, age + phase));
    const apart = (/** @type {number} */ i, /** @type {number} */ j) =>
      lights[j]?.fiber === lights[i].fiber ? Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]) : Infinity;

    // Packets too close together for their numbers are specks, and those of one colour share a path.
    const specks = { 'at-limit': '', 'below-limit': '' };
    const discs = lights.flatMap(({ packet, passes }, i) => {
      if (Math.min(apart(i, i - 1), apart(i, i + 1)) >= 1.5 * drawing.packetRadius) {
        return [disc(places[i], drawing.packetRadius, packet, passes, layout.limit)];
      }

      specks[passClass(passes, layout.limit)] += `M${places[i][0].toFixed(1)} ${places[i][1].toFixed(1)}h0`;
      return [];
    });

    const crossing = hops.flatMap(({ input, output, packet, passes = 0 }, i) => {
      const { before, after } = this.#crossings[i];
      const [early, late] = [phase < -CROSSING, phase > CROSSING];
      const outside = (Math.abs(phase) - CROSSING) / (0.5 - CROSSING);
      const place = early ? (input < 2 ? drawing.sources[input].at(1 - outside) : inFiber(input, Number(layout.delays[input - 2]) + phase))
        : late ? (output < 2 ? drawing.sinks[output].at(outside) : inFiber(output, phase))
        : phase < 0 ? before.at(1 + phase / CROSSING) : after.at(phase / CROSSING);
      const soFar = phase < 0 && output >= 2 ? passes - 1 : passes;
      return packet === undefined ? [] : [disc(place, drawing.packetRadius, packet, soFar, layout.limit, output === 1)];
    });

    fill(this.#packets, ...Object.entries(specks).map(([kind, d]) => svg('path', { class: `specks ${kind}`, d })), ...discs, ...crossing);
  }
}

/** @param {Point} place @param {number} radius @param {string} packet @param {number} passes @param {number} limit */
function disc([x, y], radius, packet, passes, limit, lost = false) {
  return svg('g', { class: `packet ${lost ? 'lost' : passClass(passes, limit)}`, transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` },
    svg('title', {}, `Packet ${packet}: pass ${passes} of at most ${limit}`),
    svg('circle', { r: radius }),
    svg('text', { class: radius < 7 || passes > 9 ? 'small' : undefined }, lost ? '×' : String(passes)));
}
