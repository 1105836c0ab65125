/** The report's style, for light and dark screens, phones and paper. */

export const STYLE = `
:root { color-scheme: light dark; --page: light-dark(#f6f7f9, #14171b); --card: light-dark(#fff, #1d2127);
  --ink: light-dark(#1b2129, #e7eaee); --dim: light-dark(#566070, #a4adba); --line: light-dark(#dfe3e9, #323943);
  --soft: light-dark(#f0f2f5, #272c34); --link: light-dark(#1a56b8, #8db9ff); --tone: var(--ink); --fill: var(--line); }
[data-tone="error"] { --tone: light-dark(#b3261e, #ff9188); --fill: light-dark(#c9342a, #f2665c); }
[data-tone="warning"] { --tone: light-dark(#8a5700, #f2c060); --fill: light-dark(#f0bb4a, #e8bc55); }
[data-tone="copy"] { --tone: light-dark(#8a5700, #f2c060); --fill: light-dark(#c9711a, #b8691f); }
[data-tone="sound"] { --tone: light-dark(#0b6b4f, #5fd4ad); --fill: light-dark(#a9d3c4, #35705e); }
[data-tone="original"] { --fill: light-dark(#8fb0e0, #4f77b3); } [data-tone="other"] { --fill: light-dark(#b9c0ca, #5a6370); }
* { box-sizing: border-box; print-color-adjust: exact; } [hidden] { display: none !important; }
html { background: var(--page); scroll-padding-top: 4.5rem; }
body { max-width: 72rem; margin: 0 auto; padding: 2rem 1.25rem; color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; } h2 { margin: 2rem 0 .6rem; font-size: 1.2rem; } p { margin: .35rem 0; }
a { color: var(--link); text-decoration: none; } a:hover, p a { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
code, .url, .tag { font: 13px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
code { padding: .05em .3em; border-radius: 4px; background: var(--soft); } b .url { font-weight: 700; }
.dim, .kicker { color: var(--dim); } .kicker { font-size: .8rem; font-weight: 700; letter-spacing: .06em; text-transform: uppercase; }
footer { margin-top: 2.5rem; font-size: .85rem; }

.verdict, .totals > *, .panel, .box { border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.verdict { margin-top: 1.25rem; padding: .7rem 1.1rem; border-left: 5px solid var(--fill); }
.headline { font-size: 1.25rem; font-weight: 700; } .caution { color: var(--tone); font-weight: 600; }
.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .75rem; margin: .75rem 0; }
.totals > * { padding: .6rem .9rem; font-size: .9rem; color: var(--dim); } .totals a:hover { border-color: var(--link); text-decoration: none; }
.totals b { display: block; color: var(--tone); font-size: 1.6rem; line-height: 1.25; }
.panels { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: .75rem; }
.panels > :not(.panel) { display: grid; grid-template-rows: 1fr auto; gap: .75rem; }
.panel { padding: .9rem 1.1rem; } .panel h2 { margin: 0 0 .6rem; font-size: 1rem; } ol, ul { margin: 0; padding: 0; list-style: none; }
.chart li { display: grid; grid-template-columns: 1fr max-content; gap: 0 .8rem; margin-bottom: .6rem; }
.chart a { font-weight: 600; } .chart .dim { color: var(--tone); font-size: .8rem; } .what { color: var(--dim); font-size: .9rem; }
.what, .bar { grid-column: 1 / -1; } .bar { height: 6px; min-width: 4px; margin-top: .2rem; border-radius: 3px; background: var(--fill); }
.folders { display: grid; grid-template-columns: fit-content(40%) 1fr max-content; gap: .25rem .8rem; }
.folders li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; align-items: center; }
.stack { display: flex; gap: 1px; min-width: min-content; height: .9rem; } i { min-width: 3px; border-radius: 2px; background: var(--fill); }
.share, .legend { color: var(--dim); font-size: .85rem; } .share { text-align: right; } .share b, .legend b { color: var(--ink); }
.legend { display: flex; flex-wrap: wrap; gap: 0 .9rem; margin-top: .6rem; } .legend i { display: inline-block; width: .7em; height: .7em; margin-right: .35em; }

.filters { position: sticky; top: 0; z-index: 1; display: flex; gap: .5rem; margin: 1rem 0 -1rem; padding: .6rem 0; background: var(--page); }
#nothing { margin-top: 2rem; } ::placeholder { color: var(--dim); } input { flex: 1; min-width: 0; } select { max-width: 45%; }
input, select, button { padding: .4rem .7rem; border: 1px solid var(--line); border-radius: 6px; background: var(--card); color: inherit; font: inherit; }
button { margin: .5rem 0; cursor: pointer; } summary { cursor: pointer; }
.group > summary { display: flex; gap: .6rem; align-items: baseline; }
.group > summary::before { content: ""; flex: none; border: 5px solid transparent; border-right: 0; border-left: 7px solid var(--dim); }
.group[open] > summary::before { rotate: 90deg; } .title { flex: 1; }
.count { flex: none; font-variant-numeric: tabular-nums; font-weight: 700; }
.box { margin: .5rem 0; border-left: 5px solid var(--fill); } .box > summary { padding: .65rem 1rem; font-weight: 600; }
.tag, .box > summary .count { color: var(--tone); } .tag { margin-left: .3rem; white-space: nowrap; }
.inside { padding: 0 1rem .7rem; } .inside > p { margin: 0 0 .5rem; color: var(--dim); }
.fix { margin: .8rem 0 .5rem; padding: .55rem .8rem; border-radius: 6px; background: var(--soft); } .fix b { margin-right: .3rem; } .fix code { background: var(--card); }
.fold { border-top: 1px solid var(--line); } .fix + .fold { border-top: 0; } .fold > summary { padding: .4rem 0; } .fold > summary .url { margin-right: .5rem; font-weight: 700; }
.fold .list { margin: 0 0 .4rem 1.05rem; }
table { width: 100%; table-layout: fixed; border-collapse: collapse; font-size: .9rem; }
th, td { padding: .3rem .8rem .3rem 0; text-align: left; vertical-align: baseline; } td { border-top: 1px solid var(--soft); }
th { color: var(--dim); font-size: .8rem; font-weight: 600; } th:first-child:not(:only-child) { width: 36%; }
.copies { display: flex; flex-wrap: wrap; gap: 0 1.1rem; }

@media (max-width: 40rem) {
  body { padding: 1rem .75rem; } h1 { font-size: 1.5rem; } thead { position: absolute; clip-path: inset(50%); }
  tr, td { display: block; } tr { padding: .35rem 0; border-top: 1px solid var(--soft); } td { padding: 0; border: 0; }
  td + td { padding-left: 1rem; } td + td + td::before { content: "to "; color: var(--dim); }
}
@media (forced-colors: active) { i, .bar { forced-color-adjust: none; } }
@media print { :root { color-scheme: light; --page: #fff; } .filters, #canonicals { display: none; } tr, .panel { break-inside: avoid; } h2, summary { break-after: avoid; } }
`;
