/** @import { Layout } from '../api/types.js' */
/** @import { Point } from '../ui/chart.js' */
/** @import { ReplayWindow } from './window.js' */
import { Chart, roundUp, ticksUpTo } from '../ui/chart.js';
import { fill, html } from '../ui/dom.js';
import { brief, counted, inputName, outputName, whole } from '../ui/format.js';
import { readout, row, table } from '../ui/parts.js';

/** What the picture shows, in words and numbers: one slot's hops, and the backlog around it. */
export class SlotDetail {
  #limit;
  #heading = html('h3');
  #readouts = html('dl', { class: 'readouts compact' });
  #chart = new Chart('Backlog', 'packets by slot', 110);
  #hops = html('tbody');
  #sampled = html('p', { class: 'hint' });
  element = html('div', { class: 'detail' },
    this.#heading, this.#readouts, this.#chart.element, table('Hops in this slot', ['Packet', 'From', 'To', 'Passes'], this.#hops), this.#sampled);
  /** @type {{window: ReplayWindow, slot: bigint} | undefined} */
  #shown;

  /** @param {Layout} layout */
  constructor(layout) {
    this.#limit = layout.limit;
  }

  /** @param {ReplayWindow} window @param {bigint} slot */
  show(window, slot) {
    if (this.#shown?.window === window && this.#shown.slot === slot) {
      return;
    }

    this.#shown = { window, slot };
    const { backlog, out, loss } = window.totalsAt(slot);
    this.#heading.textContent = `Slot ${whole(slot)}`;
    fill(this.#readouts, readout('In fibers', whole(backlog)), readout('Sent out', whole(out)), readout('Sent to loss', whole(loss)));
    this.#sampled.textContent = sampleNote(window);

    const hops = window.sceneAt(slot).hops.map(({ packet = '', input, output, passes }) =>
      row(packet, inputName(input), outputName(output), `${passes} of ${this.#limit}`));
    fill(this.#hops, ...hops, hops.length === 0 && html('tr', {}, html('td', { colspan: 4, class: 'hint' }, 'No light at the switch.')));

    const backlogs = window.totals.slice(1).map((totals) => totals.backlog);
    const top = roundUp(Math.max(2, ...backlogs));
    this.#chart.show({
      xTicks: [[0, brief(window.start)], [1, brief(window.end)]],
      yTicks: ticksUpTo(top, brief),
      lines: [{
        kind: 'below-limit',
        area: true,
        points: backlogs.flatMap((value, i) => [i, i + 1].map((edge) => /** @type {Point} */ ([edge / backlogs.length, value / top]))),
      }],
      cursor: (Number(slot - window.start) + 0.5) / backlogs.length,
    });
  }
}

/** @param {ReplayWindow} [window] */
export const sampleNote = (window) =>
  window?.leftOut ? `The fibers are too full to draw: an even sample leaves out up to ${counted(window.leftOut, 'packet')}.` : '';
