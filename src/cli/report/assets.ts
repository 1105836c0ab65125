/** The report's style and script. The script only hides and shows rows, and never makes markup. */

export const STYLE = `
:root { color-scheme: light dark; --error: light-dark(#b3261e, #ff8a80); --warning: light-dark(#96600a, #f2c060);
  --fine: light-dark(#0b6b4f, #5fd4ad); --soft: light-dark(#f3f4f6, #22262b); --dim: light-dark(#59616c, #a3abb5); }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 1.6rem; } h2 { margin: 2rem 0 .5rem; font-size: 1.15rem; }
a { color: inherit; } [hidden] { display: none !important; }
.dim { color: var(--dim); } .error { color: var(--error); } .warning { color: var(--warning); } .fine { color: var(--fine); }
.url { font: 13px/1.6 ui-monospace, monospace; } td, .url { overflow-wrap: anywhere; }
.totals { display: flex; flex-wrap: wrap; gap: .75rem; margin: 1.25rem 0; }
.totals div { flex: 1 1 7rem; padding: .7rem 1rem; border-radius: 8px; background: var(--soft); }
.totals b { display: block; font-size: 1.6rem; line-height: 1.2; }
.chart { display: grid; grid-template-columns: max-content 1fr max-content; gap: .3rem .8rem; align-items: center; }
.chart a { text-decoration: none; } .chart b { text-align: right; }
.bar { height: .9rem; min-width: 3px; border-radius: 2px; background: currentColor; print-color-adjust: exact; }
.filters { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .5rem; margin-top: 1.5rem; padding: .6rem 0; background: Canvas; }
input, select, button { padding: .4rem .6rem; font: inherit; } input { flex: 1 1 12rem; } button { margin: .5rem .8rem; }
details { margin: .5rem 0; border: 1px solid var(--soft); border-radius: 8px; scroll-margin-top: 4rem; }
summary { padding: .5rem .8rem; border-radius: 6px; background: var(--soft); cursor: pointer; }
table { width: 100%; table-layout: fixed; border-collapse: collapse; }
th, td { padding: .4rem .8rem; border-top: 1px solid var(--soft); text-align: left; vertical-align: top; }
th { color: var(--dim); font-size: .85em; } th:first-child { width: 36%; }
`;

export const SCRIPT = `
const STEP = 50;
const [text, kind] = ["text", "kind"].map((id) => document.getElementById(id));
const groups = [...document.querySelectorAll("details")].map((box) => {
  const rows = [...box.querySelectorAll("tbody tr")];
  const group = { box, rows, texts: rows.map((row) => row.textContent.toLowerCase()), shown: STEP, more: box.querySelector("button") };
  group.more.addEventListener("click", () => { group.shown *= 5; update(); });
  return group;
});
function update() {
  const wanted = text.value.trim().toLowerCase();
  for (const { box, rows, texts, shown, more } of groups) {
    let found = 0;
    rows.forEach((row, at) => {
      const hidden = !texts[at].includes(wanted) || ++found > shown;
      if (row.hidden !== hidden) row.hidden = hidden;
    });
    box.hidden = found === 0 || !["", box.id, box.dataset.severity].includes(kind.value);
    if (wanted || kind.value) box.open = true;
    box.querySelector(".count").textContent = (wanted ? found.toLocaleString("en") + " of " : "") + rows.length.toLocaleString("en");
    more.hidden = found <= shown;
  }
  for (const section of document.querySelectorAll("section")) section.hidden = !section.querySelector("details:not([hidden])");
  document.getElementById("nothing").hidden = groups.length === 0 || groups.some(({ box }) => !box.hidden);
}
for (const link of document.querySelectorAll(".chart a")) {
  link.addEventListener("click", () => { text.value = kind.value = ""; update(); document.getElementById(link.hash.slice(1)).open = true; });
}
text.addEventListener("input", update);
kind.addEventListener("change", update);
update();
`;
