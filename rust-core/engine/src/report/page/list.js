// Lists that build one page at a time and follow the search box.

import { byId, el, fill } from "./dom.js";
import { figure, shortName } from "./words.js";

export const searchBox = /** @type {HTMLInputElement} */ (byId("search"));

/**
 * @template Item
 * @param {number} size
 * @param {(page: Item[]) => HTMLElement} render
 */
export function pager(size, render) {
  /** @type {Item[]} */
  let items = [];
  let start = 0;
  const [content, status] = [el("div"), el("span", { role: "status" })];
  const [previous, next] = ["Previous", "Next"].map((text) => el("button", { type: "button" }, text));
  const footer = el("div", "pager", status, previous, next);

  /** @param {number} first */
  function turnTo(first) {
    if (first < 0 || first >= items.length) return;
    start = first;
    const end = Math.min(start + size, items.length);
    fill(content, render(items.slice(start, end)));
    status.textContent = `${figure(start + 1)}–${figure(end)} of ${figure(items.length)}`;
    // A button that is truly disabled would lose the keyboard's focus.
    previous.ariaDisabled = String(start === 0);
    next.ariaDisabled = String(end === items.length);
  }
  previous.addEventListener("click", () => turnTo(start - size));
  next.addEventListener("click", () => turnTo(start + size));

  return {
    element: el("div", {}, content, footer),
    /** @param {Item[]} shown */
    show(shown, whenEmpty = "") {
      items = shown;
      footer.hidden = items.length <= size;
      if (items.length) turnTo(0);
      else fill(content, el("p", { class: "empty", role: "status" }, whenEmpty));
    },
  };
}

/**
 * @template Item, Entry
 * @typedef {object} Listing
 * @property {string} section The id of the element that takes the list.
 * @property {Item[]} items
 * @property {(item: Item) => string[]} texts What a search looks in.
 * @property {{select: HTMLSelectElement, label: HTMLElement}[]} [filters]
 * @property {(items: Item[]) => Entry[]} arrange Filters, sorts or groups what the search found.
 * @property {number} size
 * @property {(page: Entry[]) => HTMLElement} render
 * @property {string} none What to say when the run has no item at all.
 */

/**
 * @template Item, Entry
 * @param {Listing<Item, Entry>} listing
 */
export function searchableList({ section, items, texts, filters = [], arrange, size, render, none }) {
  const pages = pager(size, render);
  /** @type {string[] | undefined} */
  let haystacks;
  // Most lists are off the screen, so the header says where a search found something.
  const matches = el("span", "matches");
  document.querySelector(`nav a[href="#${section}"]`)?.append(matches);

  function refresh() {
    const terms = searchBox.value.toLowerCase().split(/\s+/).filter(Boolean);
    const has = (/** @type {number} */ position) => (/** @type {string} */ term) =>
      (haystacks ??= items.map((item) => texts(item).join("\n").toLowerCase()))[position].includes(term);
    const found = items.filter((_, position) => terms.every(has(position)));
    matches.textContent = terms.length ? figure(found.length) : "";
    pages.show(arrange(found), items.length ? "Nothing matches the search and filters." : none);
  }
  searchBox.addEventListener("input", refresh);
  filters.forEach(({ select }) => select.addEventListener("change", refresh));
  if (items.length && filters.length) byId(section).append(el("div", "filters", filters.map(({ label }) => label)));
  byId(section).append(pages.element);
  refresh();
}

/**
 * A search finds a name both in full and as the page shows it.
 * @param {...string} ids
 */
export const spellings = (...ids) => ids.flatMap((id) => [id, shortName(id)]);
