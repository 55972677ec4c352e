/** @import { Scene } from './picture.js' */
import { html, set, svg } from '../ui/dom.js';

const HEIGHT = 30;

/** All the fibers of a bench that is too tall to see at once, side by side: how much light each has, and which are switching. */
export class Overview {
  #count = 1;
  #fullness = svg('path', { class: 'bar below-limit' });
  #switching = svg('path', { class: 'switching' });
  #strip = svg('svg', { height: HEIGHT, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, this.#fullness, this.#switching);
  #last = html('span');
  element = html('div', { class: 'overview', hidden: true },
    this.#strip,
    html('div', { class: 'spread hint' }, html('span', {}, 'f1'), html('span', {}, 'Light by fiber. Click to go to one.'), this.#last));

  /** @param {(fiber: number) => void} goTo */
  constructor(goTo) {
    this.#strip.addEventListener('click', ({ clientX }) => {
      const { left, width } = this.#strip.getBoundingClientRect();
      goTo(Math.min(this.#count, Math.max(1, Math.ceil(((clientX - left) / width) * this.#count))));
    });
  }

  /** @param {number} count The number of fibers. @param {Scene} scene */
  show(count, { hops, lights }) {
    this.#count = count;
    this.#last.textContent = `f${count}`;
    set(this.#strip, { viewBox: `0 0 ${count} ${HEIGHT}` });

    const packets = Array.from({ length: count }, () => 0);
    lights.forEach(({ fiber }) => packets[fiber - 1]++);
    const most = Math.max(...packets);
    const cell = (/** @type {number} */ i, /** @type {number} */ foot, /** @type {number} */ height) => `M${i + 0.1} ${foot}h0.8v${-height}h-0.8z`;
    set(this.#fullness, { d: packets.map((inside, i) => (inside ? cell(i, HEIGHT - 7, 3 + ((HEIGHT - 12) * inside) / most) : '')).join('') });

    const ports = hops.flatMap(({ input, output }) => [input, output]).filter((port) => port >= 2);
    set(this.#switching, { d: ports.map((port) => cell(port - 2, HEIGHT, 5)).join('') });
  }
}
