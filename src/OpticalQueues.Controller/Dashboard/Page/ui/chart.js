import { fill, html, onWidth, svg } from './dom.js';

const MARGIN = { left: 50, right: 12, top: 10, bottom: 22 };

/** @typedef {[x: number, y: number]} Point A place in the plot, each from 0 to 1. */
/** @typedef {[place: number, label: string]} Tick */
/**
 * @typedef {object} Plot
 * @property {Tick[]} xTicks
 * @property {Tick[]} yTicks
 * @property {{points: Point[], kind: string, area?: boolean, dots?: boolean}[]} [lines]
 * @property {{height: number, kind: string, title: string}[]} [bars] Side by side over the whole width.
 * @property {number} [cursor]
 */

/** Axes, lines and bars. Callers scale their own numbers, since some are too large for a double. */
export class Chart {
  #canvas;
  #height;
  /** @type {Plot | undefined} */
  #plot;

  /** @param {string} title @param {string} axes What the axes mean. @param {number} [height] */
  constructor(title, axes, height = 130) {
    this.#height = height;
    this.#canvas = svg('svg', { role: 'img', 'aria-label': `${title}, ${axes}`, height });
    this.element = html('figure', { class: 'chart' }, html('figcaption', {}, title, html('small', {}, ` ${axes}`)), this.#canvas);
    onWidth(this.element, () => this.#plot && this.show(this.#plot));
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;
    const width = Math.max(1, this.element.clientWidth - MARGIN.left - MARGIN.right);
    const x = (/** @type {number} */ place) => MARGIN.left + place * width;
    const y = (/** @type {number} */ place) => MARGIN.top + (1 - place) * (this.#height - MARGIN.top - MARGIN.bottom);
    const { xTicks, yTicks, lines = [], bars = [], cursor } = plot;
    const barWidth = Math.min(48, (0.72 * width) / bars.length);
    fill(this.#canvas,
      ...yTicks.flatMap(([place, label]) => [
        svg('path', { class: 'gridline', d: `M${x(0)} ${y(place)}H${x(1)}` }),
        svg('text', { x: x(0) - 6, y: y(place), class: 'end' }, label),
      ]),
      ...xTicks.map(([place, label]) =>
        svg('text', { x: x(place), y: y(0) + 13, class: place === 0 ? 'start' : place === 1 ? 'end' : 'middle' }, label)),
      ...bars.map(({ height, kind, title }, i) =>
        svg('rect', { class: `bar ${kind}`, x: x((i + 0.5) / bars.length) - barWidth / 2, y: y(height), width: barWidth, height: y(0) - y(height) },
          svg('title', {}, title))),
      ...lines.filter(({ points }) => points.length > 0).map(({ points, kind, area, dots }) => {
        const d = `M${points.map(([across, up]) => `${x(across).toFixed(1)} ${y(up).toFixed(1)}`).join('L')}`;
        return svg('g', { class: kind },
          area && svg('path', { class: 'area', d: `${d}V${y(0)}H${x(points[0][0])}Z` }),
          svg('path', { class: 'trace', d }),
          ...(dots ? points : []).map(([across, up]) => svg('circle', { class: 'dot', cx: x(across), cy: y(up), r: 3 })));
      }),
      cursor !== undefined && svg('path', { class: 'cursor', d: `M${x(cursor)} ${y(0)}V${y(1)}` }));
  }
}

/** The least round number that is at least the value, and has a round half. @param {number} value */
export function roundUp(value) {
  const scale = 10 ** Math.floor(Math.log10(value));
  return scale * ([1, 2, 4, 6, 8].find((step) => step * scale >= value) ?? 10);
}

/** @param {number} top @param {(value: number) => string} label @returns {Tick[]} */
export const ticksUpTo = (top, label) => [0, 0.5, 1].map((place) => [place, label(place * top)]);

/** Ticks for consecutive integers that each have an equal share of the width. @param {number} first @param {number} last @returns {Tick[]} */
export function countingTicks(first, last) {
  const count = last - first + 1;
  const every = Math.ceil(count / 8);
  return Array.from({ length: Math.ceil(count / every) }, (_, i) => [(count - i * every - 0.5) / count, String(last - i * every)]);
}
