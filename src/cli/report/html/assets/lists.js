/**
 * Filters, pages and counts the report's lists, which it reads as a tree. A row is an element with
 * `data-path`, and is about one URL. A `.group` holds rows or other groups, and shows if any of its rows does.
 */
import { all, byId, number } from "./dom.js";
import { decoded, pathOnSite, rowsAbout } from "./lookup.js";

/**
 * @typedef {object} Filter An empty value lets everything pass.
 * @property {string} text
 * @property {string} folder A path with its final slash.
 * @property {string} topic A severity, a code or "new".
 */

/**
 * @typedef {object} Entry A row or a group.
 * @property {HTMLElement} element
 * @property {string | undefined} path Only a row has one.
 * @property {Entry[]} children
 * @property {number} size How many rows it holds.
 * @property {number} matches How many of them match the filter.
 * @property {number} limit How many of its children may show at once.
 * @property {boolean} startsOpen
 * @property {string} [text] What a search looks in. It is read when first needed.
 */

const PAGE_SIZE = 50;
/** Each "Show more" multiplies the rows, so that a few clicks reach the end of any list. */
const PAGE_GROWTH = 5;

const tree = readEntry(byId("lists"));

/** @param {HTMLElement} element @returns {Entry} */
function readEntry(element) {
  const { path } = element.dataset;
  const children = path === undefined ? entriesIn(element).map(readEntry) : [];
  const size = path === undefined ? children.reduce((sum, child) => sum + child.size, 0) : 1;
  const limit = element.classList.contains("list") ? PAGE_SIZE : Infinity;
  const entry = {
    element,
    path,
    children,
    size,
    matches: size,
    limit,
    startsOpen: element.hasAttribute("open"),
  };
  if (limit === PAGE_SIZE) moreButtonOf(element)?.addEventListener("click", () => showMore(entry));
  return entry;
}

/** The nearest rows and groups below an element. @param {Element} element @returns {HTMLElement[]} */
function entriesIn(element) {
  const children = /** @type {HTMLElement[]} */ ([...element.children]);
  return children.flatMap((child) => (child.matches(".group, [data-path]") ? child : entriesIn(child)));
}

/** @param {HTMLElement} list */
function moreButtonOf({ lastElementChild }) {
  return lastElementChild instanceof HTMLButtonElement ? lastElementChild : undefined;
}

/** @param {string} text */
function searchable(text) {
  return decoded(text).normalize().replace(/\s+/g, " ").toLowerCase();
}

/** A group's headings, or a row's text without the pages that link to it. @param {Entry} entry */
function partsOf({ element, path }) {
  if (path === undefined) return all(":scope > .label, :scope > summary > .title", element);
  return [...element.children].filter((child) => !child.matches(".links, .sources"));
}

/** @param {Entry} entry */
function textOf(entry) {
  if (entry.text === undefined) {
    const written = partsOf(entry)
      .map((part) => part.textContent)
      .join(" ");
    // While `%2B` is being typed, `%2` matches only the text as it is written.
    entry.text = `${searchable(written)} ${written.toLowerCase()}`;
  }
  return entry.text;
}

/** Sets `matches` on every entry. @param {Filter} filter */
function match({ text, folder, topic }) {
  const path = pathOnSite(text);
  // A page's whole URL means that page alone. Otherwise the home page's URL would match every row.
  const pageRows = new Set(path ? rowsAbout(path) : []);
  const words = searchable(path ?? text);

  /**
   * A group that has the text or the topic passes that on to all of its rows.
   * @param {Entry} entry @param {boolean} groupHasText @param {boolean} groupHasTopic @returns {number}
   */
  function visit(entry, groupHasText, groupHasTopic) {
    const { element, children } = entry;
    const hasText =
      groupHasText || (pageRows.size > 0 ? pageRows.has(element) : textOf(entry).includes(words));
    const hasTopic = groupHasTopic || (element.dataset.topics ?? "").split(" ").includes(topic);
    entry.matches =
      entry.path === undefined
        ? children.reduce((sum, child) => sum + visit(child, hasText, hasTopic), 0)
        : Number(hasText && hasTopic && entry.path.startsWith(folder));
    return entry.matches;
  }
  visit(tree, text === "", topic === "");
}

/** @param {Entry} group @param {boolean} [isPrinting] Paper has no "Show more". */
function draw(group, isPrinting = false) {
  const { element, children, matches, size } = group;
  const limit = isPrinting && element.closest(".printed") ? Infinity : group.limit;
  let found = 0;
  for (const child of children) {
    if (child.matches > 0) found++;
    const isShown = child.matches > 0 && found <= limit;
    child.element.toggleAttribute("hidden", !isShown);
    if (isShown && child.path === undefined) draw(child, isPrinting);
  }
  const count = element.querySelector(":scope > summary .count b");
  if (count) count.textContent = matches === size ? number(size) : `${number(matches)} of ${number(size)}`;
  const button = moreButtonOf(element);
  if (!button) return;
  button.hidden = found <= limit;
  button.textContent = `Show more (${number(found - limit)} left)`;
}

/** @param {Entry} list */
function showMore(list) {
  const next = list.children.filter(({ matches }) => matches > 0)[list.limit]?.element;
  list.limit *= PAGE_GROWTH;
  draw(list);
  // The button may be gone now, so the keyboard continues at the first new row.
  if (next) all("summary, a", next)[0]?.focus();
}

/**
 * A search opens whatever it finds. A folder or a topic opens only the main lists.
 * @param {Entry} group @param {Filter} filter
 */
function openMatches({ element, children, startsOpen }, filter) {
  if (element instanceof HTMLDetailsElement) {
    const isChosen = (filter.folder || filter.topic) && element.closest(".main");
    element.open = startsOpen || Boolean(filter.text || isChosen);
  }
  for (const child of children) if (child.path === undefined) openMatches(child, filter);
}

/** Shows the rows that match, and returns their number. @param {Filter} filter */
export function filterLists(filter) {
  match(filter);
  draw(tree);
  openMatches(tree, filter);
  return tree.matches;
}

/** @type {HTMLElement[]} */
let openedForPrint = [];

/** Nothing can be opened on paper, so the findings and the changes are printed whole. @param {boolean} isPrinting */
export function setPrinting(isPrinting) {
  for (const details of openedForPrint) details.removeAttribute("open");
  openedForPrint = isPrinting ? all("details.group:not([open]):is(.printed, .printed *)") : [];
  for (const details of openedForPrint) details.setAttribute("open", "");
  draw(tree, isPrinting);
}
