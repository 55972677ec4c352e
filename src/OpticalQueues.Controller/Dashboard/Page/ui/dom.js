// Nothing on the page is made from markup. A string child is always a text node, whoever typed it.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export const html = (tag, attributes = {}, ...children) => fill(set(document.createElement(tag), attributes), ...children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...Child} children
 * @returns {SVGElementTagNameMap[K]}
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(set(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children);

/** @template {Element} E @param {E} element @param {Attributes} attributes @returns {E} */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }

  return element;
}

/** @template {Element} E @param {E} element @param {...Child} children @returns {E} */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/**
 * Like fill, but keeps the nodes that are the same as before, and with them any focus, selection or half-made click.
 * @param {Element} element @param {...Child} children
 */
export function refresh(element, ...children) {
  const fresh = [...fill(document.createElement('div'), ...children).childNodes];
  const stale = [...element.childNodes];
  stale.slice(fresh.length).forEach((node) => node.remove());
  fresh.forEach((node, i) => {
    if (i >= stale.length) {
      element.append(node);
    } else if (!node.isEqualNode(stale[i])) {
      stale[i].replaceWith(node);
    }
  });
}

/** @param {string} label @param {() => void} press @param {Attributes} [attributes] */
export function button(label, press, attributes = {}) {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', press);
  return element;
}

/**
 * Calls back whenever an element's width changes, so that drawings are laid out in true pixels and their text is never scaled.
 * @param {Element} element @param {() => void} resized
 */
export function onWidth(element, resized) {
  let width = 0;
  new ResizeObserver(() => {
    if (element.clientWidth > 0 && element.clientWidth !== width) {
      width = element.clientWidth;
      requestAnimationFrame(resized);
    }
  }).observe(element);
}

/**
 * Calls back before each repaint, with the seconds since the last call.
 * @param {AbortSignal} signal @param {(seconds: number) => void} step
 */
export function animate(signal, step) {
  let last = performance.now();
  const tick = () => {
    if (!signal.aborted) {
      requestAnimationFrame(tick);
      const now = performance.now();
      step((now - last) / 1000);
      last = now;
    }
  };
  requestAnimationFrame(tick);
}
