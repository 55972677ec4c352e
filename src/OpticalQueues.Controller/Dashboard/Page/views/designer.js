/** @import { Analysis, Layout } from '../api/types.js' */
import { call, explain } from '../api/client.js';
import { PARKED, Picture, standingRoute } from '../picture/picture.js';
import { Chart } from '../ui/chart.js';
import { fill, html, refresh } from '../ui/dom.js';
import { brief, counted, whole } from '../ui/format.js';
import { choice, field, panel, readout, refusalLine } from '../ui/parts.js';
import { gain, plotReach } from './reach.js';

const MOST_BENCH_FIBERS = 254;

/** @type {[value: string, text: string][]} */
const WIRINGS = [['crossbar mux', 'Crossbar'], ['cascade compressor', 'Cascade, compressor'], ['cascade decompressor', 'Cascade, decompressor']];

/** The optimal design for some fibers and a limit, and the route of a delay through it. The daemon does all the sums. */
export class Designer {
  #signal;
  #request = new AbortController();
  #fibers = html('input', { type: 'number', min: 1, max: 1024 });
  #limit = html('input', { type: 'number', min: 1 });
  #delay = html('input', { inputmode: 'numeric', autocomplete: 'off' });
  #wiring = choice('Wiring', WIRINGS);
  #designRefusal = refusalLine();
  #routeRefusal = refusalLine();
  #readouts = html('dl', { class: 'readouts' });
  #delays = html('ol', { class: 'delays scroll', tabindex: 0, 'aria-label': 'Delays' });
  #chart = new Chart('Reach', 'slots by limit, on a log scale', 190);
  #route = html('p', { class: 'route', role: 'status', tabindex: 0 });
  #picture = new Picture();
  #result = html('div', { class: 'design', hidden: true },
    html('div', {}, this.#readouts, html('h3', {}, 'Delays', html('small', {}, ' in slots')), this.#delays),
    html('div', {}, this.#chart.element,
      html('ul', { class: 'legend' },
        html('li', {}, html('span', { class: 'key line below-limit' }), 'these fibers'),
        html('li', {}, html('span', { class: 'key line baseline' }), 'powers of two: 1, 2, 4, …'))));
  /** @type {Analysis | undefined} */
  #design;

  /** @param {URLSearchParams} query @param {AbortSignal} signal */
  constructor(query, signal) {
    this.#signal = signal;
    this.#fibers.value = query.get('fibers') ?? '8';
    this.#limit.value = query.get('limit') ?? '3';
    this.#delay.value = query.get('delay') ?? '';
    [this.#fibers, this.#limit].forEach((input) => input.addEventListener('input', () => this.update(true)));
    [this.#delay, this.#wiring].forEach((input) => input.addEventListener('input', () => this.update(!this.#design)));
    this.element = html('div', { class: 'stack' },
      html('section', { class: 'panel', 'aria-label': 'Design' },
        html('h1', {}, 'Designer'),
        html('p', { class: 'hint' }, 'The fibers that reach furthest when no packet may pass through more of them than the limit.'),
        html('div', { class: 'fields' }, field('Fibers', this.#fibers), field('Limit', this.#limit)),
        this.#designRefusal, this.#result),
      panel('Route',
        html('div', { class: 'fields' }, field('Delay in slots', this.#delay, 'wide'), field('Wiring', this.#wiring, 'wide')),
        this.#routeRefusal, this.#route, this.#picture.element));
    this.update(true);
  }

  /** @param {boolean} redesign */
  async update(redesign) {
    this.#request.abort();
    this.#request = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#request.signal]);
    const typed = { fibers: this.#fibers.value, limit: this.#limit.value, delay: this.#delay.value.trim() };
    history.replaceState(null, '', `#/designer?${new URLSearchParams(typed)}`);
    try {
      if (redesign) {
        this.#design = undefined;
        this.#design = await this.#showDesign(signal);
      }

      if (this.#design) {
        await this.#showRoute(this.#design, typed.delay, signal);
      }
    } catch (error) {
      if (!signal.aborted) {
        refresh(this.#design ? this.#routeRefusal : this.#designRefusal, explain(error));
        this.#result.hidden = !this.#design;
        this.#picture.element.hidden ||= !this.#design;
        this.#showFibers([]);
        this.#picture.show(PARKED);
        refresh(this.#route);
      }
    }
  }

  /** @param {AbortSignal} signal */
  async #showDesign(signal) {
    const [fibers, limit] = [this.#fibers.valueAsNumber, this.#limit.valueAsNumber];
    if (![fibers, limit].every((value) => Number.isInteger(value) && Math.abs(value) < 2 ** 31)) {
      throw new Error('Give whole numbers: 1 to 1,024 fibers, and a limit of 1 to 1,000,000.');
    }

    /** @type {(choice: object) => Promise<Analysis>} */
    const analyze = (chosen) => call('v1/design:analyze', { body: { choice: chosen }, signal });
    const design = await analyze({ fibers, limit });
    const powers = await analyze({ delays: design.delays.map((_, i) => String(2n ** BigInt(i))), limit: Math.min(limit, fibers) });
    refresh(this.#designRefusal);
    this.#result.hidden = false;
    fill(this.#readouts,
      slotsReadout('Reach', design.reach),
      slotsReadout('Powers of two reach', design.powersOfTwoReach),
      readout('Gain', gain(design), '×'),
      slotsReadout('All fibers together', sum(design.delays)));
    fill(this.#delays, ...design.delays.map((delay, i) => html('li', {}, html('small', {}, `f${i + 1} `), whole(delay))));
    plotReach(this.#chart, design, powers);
    this.#delay.placeholder = `0 to ${brief(design.reach)}`;
    return design;
  }

  /** @param {Analysis} design @param {string} typed @param {AbortSignal} signal */
  async #showRoute({ delays, limit, reach }, typed, signal) {
    const [topology, queue] = this.#wiring.value.split(' ');
    /** @type {Layout} */
    const layout = { queue, topology, delays, limit, reach, faults: [] };
    const drawn = delays.length <= MOST_BENCH_FIBERS;
    this.#picture.element.hidden = !drawn;
    if (drawn) {
      this.#picture.setLayout(layout);
    }

    // The page writes numbers with commas between thousands, so it takes them back that way too.
    const delay = /^\d{1,3}(,\d{3})+$/.test(typed) ? typed.replaceAll(',', '') : typed || reach;
    /** @type {{fibers: number[], delays: string[]}} */
    const route = await call('v1/design:route', { body: { choice: { delays, limit }, delay }, signal });
    const terms = route.fibers.map((fiber, i) => `${whole(route.delays[i])} (f${fiber})`);
    refresh(this.#routeRefusal);
    refresh(this.#route,
      html('small', {}, `${typed ? 'It' : 'The reach'} takes ${counted(terms.length, 'pass', 'passes')} of at most ${limit}: `),
      `${whole(sum(route.delays))} = ${(queue === 'decompressor' ? terms.toReversed() : terms).join(' + ') || 'straight through'}`);
    this.#showFibers(route.fibers);
    if (drawn) {
      this.#picture.show(standingRoute(layout, route.fibers));
    }
  }

  /** @param {number[]} fibers */
  #showFibers(fibers) {
    [...this.#delays.children].forEach((item, i) => item.classList.toggle('taken', fibers.includes(i + 1)));
  }
}

/** @param {string[]} delays */
const sum = (delays) => String(delays.reduce((total, delay) => total + BigInt(delay), 0n));

/** A count too long to take in at a glance has its size first, and its digits in small type. @param {string} label @param {string} slots */
const slotsReadout = (label, slots) =>
  slots.length <= 24 ? readout(label, whole(slots), 'slots') : readout(label, brief(slots), `slots, exactly ${whole(slots)}`);
