/** @typedef {[x: number, y: number]} Point */

/** A way that light takes through a drawing: straight pieces, with curves made of short ones. */
export class Track {
  /** @type {number[]} */
  #distances = [0];

  /** @param {...Point} points */
  constructor(...points) {
    this.points = points;
    for (let i = 1; i < points.length; i++) {
      this.#distances.push(this.#distances[i - 1] + Math.hypot(points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]));
    }

    this.length = this.#distances[points.length - 1];
  }

  /** The track as the data of an SVG path. */
  get d() {
    return `M${this.points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
  }

  /** @param {number} share From 0 at the start to 1 at the end. @returns {Point} */
  at(share) {
    const distance = Math.min(1, Math.max(0, share)) * this.length;
    const i = Math.max(1, this.#distances.findIndex((reached) => reached >= distance));
    const along = (distance - this.#distances[i - 1]) / (this.#distances[i] - this.#distances[i - 1] || 1);
    const [[x0, y0], [x1, y1]] = [this.points[i - 1], this.points[i]];
    return [x0 + (x1 - x0) * along, y0 + (y1 - y0) * along];
  }
}

/**
 * Points on a circle, from one angle to another. Angles are in quarter turns, clockwise from the right.
 * @param {Point} centre @param {number} radius @param {number} from @param {number} to
 * @returns {Point[]}
 */
export function arc([x, y], radius, from, to) {
  const steps = 6 * Math.abs(to - from);
  return Array.from({ length: steps + 1 }, (_, i) => {
    const angle = ((from + ((to - from) * i) / steps) * Math.PI) / 2;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}
