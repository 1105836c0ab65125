/** Typed access to the report's elements. */

/** @param {string} selector @param {ParentNode} [parent] */
export function all(selector, parent = document) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/** For the elements that every report has. @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en");
}
