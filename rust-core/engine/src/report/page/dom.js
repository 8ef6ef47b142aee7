// Builds elements. Strings only ever become text nodes, which is what keeps captured text inert.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string>} attributes A string is the class.
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...(Child | Child[])} children
 * @returns {Parent}
 */
export function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat()) {
    if (child) parent.append(child);
  }
  return parent;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page lacks #${id}`);
  return element;
}

/**
 * A disclosure whose body is built when it is first opened.
 * @param {Child[]} summary
 * @param {() => Child[]} body
 */
export function disclosure(summary, body) {
  const details = el("details", {}, el("summary", {}, summary));
  details.addEventListener("toggle", () => details.append(el("div", "body", body())), { once: true });
  return details;
}

/**
 * @param {string} label
 * @param {[value: string, text: string][]} options
 */
export function choice(label, options) {
  const select = el("select", { "aria-label": label }, options.map(([value, text]) => el("option", { value }, text)));
  return { select, label: el("label", {}, label, select) };
}

/**
 * @param {string[]} headings One that ends in `#` is over numbers.
 * @param {HTMLElement[]} rows
 */
export function table(headings, rows) {
  const heading = (/** @type {string} */ text) =>
    el("th", { scope: "col", class: text.endsWith("#") ? "number" : "" }, text.replace(/#$/, ""));
  return el("div", "scroll", el("table", {}, el("thead", {}, el("tr", {}, headings.map(heading))), el("tbody", {}, rows)));
}

/**
 * A stacked bar. It repeats figures that stand beside it, so screen readers pass over it.
 * @param {[style: string, amount: number][]} parts
 * @param {number} whole
 */
export function bar(parts, whole) {
  const segment = (/** @type {[string, number]} */ [style, amount]) => {
    const span = el("span", { class: style, title: `${style}: ${amount}` });
    span.style.width = `${(100 * amount) / whole}%`;
    return span;
  };
  return el("div", { class: "bar", "aria-hidden": "true" }, parts.filter(([, amount]) => amount > 0).map(segment));
}

/**
 * @param {string} style
 * @param {string} text
 */
export const tag = (style, text) => el("span", `tag ${style}`, text);
