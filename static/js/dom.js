// Finding elements. One that the template lacks is named in an error, instead of becoming null.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {Node | null} node
 * @param {string} name
 * @param {new () => T} [type]
 */
function checked(node, name, type) {
  const wanted = type ?? HTMLElement;
  if (!(node instanceof wanted)) throw new TypeError(`${name} is missing, or no ${wanted.name}`);
  return /** @type {T} */ (node);
}

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 */
export function byId(id, type) {
  return checked(document.getElementById(id), `#${id}`, type);
}

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} [type]
 */
export function query(root, selector, type) {
  return checked(root.querySelector(selector), selector, type);
}

/**
 * Like `query`, for an element that only some pages have.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} [type]
 */
export function maybe(root, selector, type) {
  const found = root.querySelector(selector);
  return found && checked(found, selector, type);
}

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} [type]
 */
export function queryAll(root, selector, type) {
  return [...root.querySelectorAll(selector)].map((found) => checked(found, selector, type));
}

/**
 * A new copy of the element that a template holds.
 * @param {ParentNode} root
 * @param {string} selector
 */
export function copyOf(root, selector) {
  const { content } = query(root, selector, HTMLTemplateElement);
  return checked(content.children[0].cloneNode(true), selector);
}

/**
 * The value of a `data-` attribute that the template always writes.
 * @param {HTMLElement} element
 * @param {string} name
 */
export function dataOf(element, name) {
  return element.dataset[name] ?? "";
}

/** @param {Event} event */
export function targetOf(event) {
  return /** @type {HTMLElement} */ (event.target);
}
