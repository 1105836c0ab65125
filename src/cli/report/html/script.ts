/** The report's script. It only hides and shows rows, and never makes markup. Without it, every row shows. */

export const SCRIPT = `
const STEP = 50;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const [text, kind] = ["text", "kind"].map((id) => document.getElementById(id));
const lists = new Map(all(".list").map((element) => {
  const list = { rows: all("tbody tr", element), box: element.closest(".box"), more: element.lastElementChild, shown: STEP };
  list.more.addEventListener("click", () => {
    const next = list.rows.findLast((row) => !row.hidden);
    list.shown *= 5;
    update();
    // The button may be gone, so the keyboard goes on where the list did.
    next.querySelector("a")?.focus();
  });
  return [element, list];
}));
const groups = all(".group").map((element) => ({
  element, wasOpen: element.open, count: element.querySelector(":scope > summary .count"),
  lists: all(".list", element).map((list) => lists.get(list)),
}));
const textOf = (row) => (row.textContent + " " + all("a", row).map((link) => link.getAttribute("href")).join(" ")).toLowerCase();
const sum = (items, size) => items.reduce((total, item) => total + size(item), 0).toLocaleString("en");

function update() {
  const wanted = text.value.trim().toLowerCase();
  for (const list of lists.values()) {
    const isChosen = ["", list.box.id, list.box.dataset.tone].includes(kind.value);
    if (wanted) list.texts ??= list.rows.map(textOf);
    list.found = 0;
    list.rows.forEach((row, at) => {
      const hidden = !isChosen || (wanted !== "" && !list.texts[at].includes(wanted)) || ++list.found > list.shown;
      if (row.hidden !== hidden) row.hidden = hidden;
    });
    list.more.hidden = list.found <= list.shown;
    list.more.textContent = "Show more (" + (list.found - list.shown).toLocaleString("en") + " left)";
  }
  for (const { element, count, lists } of groups) {
    element.hidden = lists.every(({ found }) => found === 0);
    if (count) count.textContent = (wanted ? sum(lists, ({ found }) => found) + " of " : "") + sum(lists, ({ rows }) => rows.length);
  }
  document.getElementById("nothing").hidden = groups.length === 0 || groups.some(({ element }) => !element.hidden);
}

function filter() {
  update();
  for (const { element, wasOpen, count } of groups) {
    if (count) element.open = wasOpen || text.value.trim() !== "" || (kind.value !== "" && element.matches(".box"));
  }
}

for (const link of all('a[href^="#"]')) {
  link.addEventListener("click", () => {
    text.value = link.dataset.filter ?? "";
    kind.value = "";
    filter();
    const target = document.getElementById(link.hash.slice(1));
    if (target.matches("details")) target.open = true;
  });
}
// On paper nothing can be opened.
addEventListener("beforeprint", () => { for (const box of all(":is(#errors, #warnings, #changes) > .box")) box.open = true; });
text.addEventListener("input", filter);
kind.addEventListener("change", filter);
document.getElementById("filters").hidden = false;
update();
`;
