/** A moment of a run: a slot, exact at any size, and how far from that slot's own instant. */
export class Playhead {
  slot = 0n;
  /** From -0.5 to 0.5. */
  phase = 0;

  /** @param {bigint} slot */
  jump(slot) {
    [this.slot, this.phase] = [slot, 0];
  }

  /** Moves on, but never past the instant of a last slot. @param {number} slots @param {bigint} last */
  advance(slots, last) {
    const steps = Math.round(this.phase + slots);
    this.phase += slots - steps;
    this.slot += BigInt(steps);
    if (this.slot > last || (this.slot === last && this.phase > 0)) {
      this.jump(last);
    }
  }
}
