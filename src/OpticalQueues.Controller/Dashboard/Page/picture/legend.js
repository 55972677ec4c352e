/** @import { Layout } from '../api/types.js' */
import { html } from '../ui/dom.js';
import { word } from '../ui/format.js';

/** What the picture's marks mean, and what the picture does not show. @param {Layout} layout */
export function legend({ limit, topology, faults }) {
  const key = (/** @type {string} */ kind, /** @type {string} */ mark, /** @type {string} */ meaning) =>
    html('li', {}, html('span', { class: `key ${kind}`, 'aria-hidden': 'true' }, mark), meaning);
  return [
    html('ul', { class: 'legend' },
      key('below-limit', 'n', 'packet on its nth pass'),
      key('at-limit', limit < 100 ? String(limit) : '', `at the limit of ${limit}`),
      key('lost', '×', 'sent to loss'),
      html('li', {}, word(topology) === 'cascade' ? 'Switches are bar (=) or cross (X).' : 'Columns are inputs, rows are outputs.'),
      html('li', {}, 'Delays are in slots, drawn to a log scale.')),
    faults.length > 0 && html('p', { class: 'caution' },
      `This emulator has faults: ${faults.join(', ')}. The picture shows what the switch was told, not where the light went. `
      + 'The totals count what the faults lost.'),
  ];
}
