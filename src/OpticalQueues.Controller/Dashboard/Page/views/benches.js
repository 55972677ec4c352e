/** @import { BenchWatch, Watched } from '../api/watch.js' */
import { fill, html, refresh, set } from '../ui/dom.js';
import { queueName, word } from '../ui/format.js';
import { benchLink, lamp } from '../ui/parts.js';
import { BenchPanel } from './bench.js';

/**
 * Every bench in a list, and one of them in full.
 * @param {BenchWatch} watch @param {string | null} name @param {AbortSignal} signal
 */
export function benchesView(watch, name, signal) {
  const rail = html('nav', { class: 'rail', 'aria-label': 'Benches' });
  const body = html('div');
  /** @type {BenchPanel | undefined} */
  let panel;

  const update = () => {
    const all = [...watch.benches.values()];
    name ??= (all.find(({ bench }) => word(bench.state) === 'running') ?? all.at(0))?.bench.name ?? null;

    // The links stay and only their content changes, so that an update never takes the keyboard's focus.
    [...rail.children].slice(all.length).forEach((link) => link.remove());
    all.forEach((watched, i) => {
      const link = rail.children.item(i) ?? rail.appendChild(html('a', { class: 'card' }));
      set(link, { href: benchLink(watched.bench.name), 'aria-current': watched.bench.name === name && 'true' });
      refresh(link, ...card(watched));
    });

    const chosen = watch.benches.get(name ?? '');
    if (!chosen) {
      refresh(body, html('p', { class: 'panel' }, name === null ? 'This daemon has no benches.' : `This daemon has no bench named ${name}.`));
      return;
    }

    panel ??= new BenchPanel(chosen.bench, watch, signal);
    if (!panel.element.isConnected) {
      fill(body, panel.element);
    }

    panel.show(chosen);
  };

  const countdown = setInterval(() => watch.link === 'connected' && update(), 1000);
  signal.addEventListener('abort', () => clearInterval(countdown));
  watch.addEventListener('bench', update, { signal });
  update();
  return html('div', { class: 'benches' }, rail, body);
}

/** @param {Watched} watched */
function card({ bench, receivedAt }) {
  const { lease } = bench;
  const left = Math.max(0, Math.ceil((lease?.secondsLeft ?? 0) - (performance.now() - receivedAt) / 1000));
  const time = left < 120 ? `${left} s` : `${Math.floor(left / 60)} min`;
  return [
    html('span', { class: 'spread' }, html('strong', {}, bench.name), lamp(bench.state)),
    html('span', { class: 'hint' }, queueName(bench.layout)),
    html('span', { class: 'hint' }, `${bench.device}${lease ? '' : ' · not leased'}`),
    lease && html('span', { class: 'lease' }, 'Leased to ', html('bdi', {}, lease.holder), `, ${time} left`),
    bench.layout.faults.length > 0 && html('span', { class: 'lease' }, `Emulated faults: ${bench.layout.faults.join(', ')}`),
    bench.reason !== '' && html('span', { class: 'reason' }, bench.reason),
  ];
}
