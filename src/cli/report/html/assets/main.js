/**
 * Connects the report's filter bar, its links and its address. The script only hides, shows and counts
 * what the page holds. It never builds markup, so crawled text cannot become code.
 */
import { all, byId, number } from "./dom.js";
import { filterLists, setPrinting } from "./lists.js";
import { answerFor, decoded } from "./lookup.js";

const fields = {
  text: /** @type {HTMLInputElement} */ (byId("text")),
  folder: /** @type {HTMLSelectElement} */ (byId("folder")),
  topic: /** @type {HTMLSelectElement} */ (byId("topic")),
};
let countedFolder = "";

function currentFilter() {
  return { text: fields.text.value.trim(), folder: fields.folder.value, topic: fields.topic.value };
}

/** Each total and each bar has a selector for the rows that it counts. @param {string} folder */
function countFolder(folder) {
  countedFolder = folder;
  for (const counter of all("[data-counts]")) {
    const { counts = "", unit } = counter.dataset;
    const size = all(counts).filter((row) => row.dataset.path?.startsWith(folder)).length;
    counter.textContent = unit ? `${number(size)} ${unit}${size === 1 ? "" : "s"}` : number(size);
    counter.parentElement?.style.setProperty("--size", `${size}`);
    counter.parentElement?.classList.toggle("zero", size === 0);
  }
  for (const link of all("a[data-folder]")) link.ariaCurrent = `${link.dataset.folder === folder}`;
  for (const name of all(".folder-name")) name.textContent = decoded(folder);
  document.body.classList.toggle("has-folder", folder !== "");
}

function applyFilter() {
  const filter = currentFilter();
  const matches = filterLists(filter);
  if (filter.folder !== countedFolder) countFolder(filter.folder);
  const isFiltered = Object.values(filter).some(Boolean);
  const nothing = isFiltered && matches === 0 ? "Nothing matches the filter." : "";
  byId("answer").textContent = answerFor(filter.text) || nothing;
  document.body.classList.toggle("is-filtered", isFiltered);
}

/**
 * As `#missing&folder=%2Fblog%2F`: the element to show, then the filter.
 * @param {Record<string, string>} filter
 */
function addressOf(filter, target = "") {
  const chosen = new URLSearchParams(Object.entries(filter).filter(([, value]) => value));
  return `#${[target, `${chosen}`].filter(Boolean).join("&")}`;
}

function followAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  for (const [name, field] of Object.entries(fields)) field.value = address.get(name) ?? "";
  // The address may come from last week's report, with a folder or a code that this one lacks.
  for (const list of [fields.folder, fields.topic]) list.selectedIndex = Math.max(list.selectedIndex, 0);
  applyFilter();
  const [id] = [...address].find(([, value]) => value === "") ?? [];
  const target = id ? document.getElementById(id) : null;
  if (!target) return;
  if (target instanceof HTMLDetailsElement) target.open = true;
  target.scrollIntoView();
  (all(":scope > summary", target)[0] ?? target).focus({ preventScroll: true });
}

/** Adds a step that Back undoes. @param {string} address */
function go(address) {
  if (address !== (location.hash || "#")) history.pushState(null, "", address);
  followAddress();
}

for (const link of all('a[href^="#"]')) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    // The totals and the chart count the chosen folder, so their links stay in it.
    go(
      addressOf({ folder: link.dataset.folder ?? fields.folder.value }, link.getAttribute("href")?.slice(1)),
    );
  });
}
fields.text.addEventListener("input", () => {
  applyFilter();
  history.replaceState(null, "", addressOf(currentFilter()));
});
for (const list of [fields.folder, fields.topic])
  list.addEventListener("change", () => go(addressOf(currentFilter())));
byId("clear").addEventListener("click", () => {
  go(addressOf({}));
  fields.text.focus();
});
addEventListener("hashchange", followAddress);

// Browsers differ in which of these two signals they give for a print preview.
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));

byId("filters").hidden = false;
followAddress();
