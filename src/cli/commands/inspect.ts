/** `edge-canonical inspect`: one live page's head, as a browser builds it. */
import { checkPage } from "../audit/page-checks.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import { parseTree, textOf } from "../crawl/document.ts";
import { type FetchOptions, Guest } from "../crawl/guest.ts";
import type { Page } from "../crawl/page.ts";
import { readPage } from "../crawl/read-page.ts";
import type { Scope } from "../crawl/scope.ts";
import { scopeFor } from "../crawl/target.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type CommonOptions, count, FAULTS, FINE, paint, plain, print, printJson } from "../io/output.ts";

interface EarlyEnd {
  line: number;
  /** The start of the markup or text that ended the head. */
  by: string;
  /** Only a client without scripting sees the head end there. */
  withoutScripting: boolean;
}

/** What opened the body before the page's own `</head>` or `<body>`, if anything did. */
function findEarlyEnd(text: string, scriptingEnabled: boolean): EarlyEnd | undefined {
  const { body } = parseTree(text, { scriptingEnabled, sourceCodeLocationInfo: true });
  const first = body.sourceCodeLocation ? undefined : body.childNodes[0]?.sourceCodeLocation;
  if (!first || !/<\/head[\s>]|<body[\s>]/i.test(text.slice(first.startOffset))) return undefined;
  const by =
    /^(?:<[^>]*>?|[^<]*)/.exec(text.slice(first.startOffset, first.startOffset + 120))?.[0].trim() ?? "";
  return { line: first.startLine, by, withoutScripting: !scriptingEnabled };
}

function verdictOf(page: Page, faults: number, scope: Scope): string {
  if (faults > 0) return count(faults, "fault");
  if (page.noindex) return "sound: the page is noindex, and needs no canonical";
  if (!page.canonical) return "sound: it is not HTML, and needs no canonical";
  if (scope.key(page.canonical) === scope.key(page.url)) return "sound: the page is its own canonical";
  return `sound: the page names ${page.canonical}, which \`audit\` can check`;
}

export async function inspect(given: string, options: CommonOptions & FetchOptions): Promise<number> {
  const scope = scopeFor(given, options.site, await loadSettingsIfAny(options));
  const guest = new Guest(scope, options, new AbortController().signal);
  const { start } = scope;
  const { url, fetched } = await guest.follow(start).catch((error: Error) => {
    throw new CannotRun(`Cannot fetch ${start}: ${error.message}. Check the URL, and that the server is up.`);
  });
  const { page } = readPage(url, fetched);
  if (page.redirect)
    throw new CannotRun(`${url} redirects to ${page.redirect}, which is not followed. Inspect that URL.`);
  if (page.status !== 200)
    throw new CannotRun(`${url} answers ${page.status}. Only a page that answers 200 has a canonical.`);
  if (page.unread && !page.isHtml) throw new CannotRun(`Cannot read ${url}: ${page.unread}.`);

  const text = page.isHtml ? textOf(fetched) : "";
  const headEnded = findEarlyEnd(text, true) ?? findEarlyEnd(text, false) ?? null;
  const findings = checkPage(page, scope);
  const result = {
    url,
    canonical: page.canonical ?? null,
    links: page.links.map(({ place, href }) => ({ place, href })),
    headEnded,
    linkHeader: fetched.headers.get("link"),
    reason: fetched.headers.get("canonical-reason"),
    robots: page.robots,
    noindex: page.noindex,
    ogUrls: page.ogUrls,
    hreflang: page.alternates,
    findings,
    verdict: verdictOf(page, findings.length, scope),
  };
  if (options.json) {
    printJson(result);
  } else {
    const rows = (label: string, values: readonly string[]): string[] =>
      (values.length > 0 ? values : ["none"]).map(
        (value, at) => `  ${paint("dim", (at ? "" : label).padEnd(12))} ${plain(value)}`,
      );
    const ended =
      headEnded &&
      `line ${headEnded.line}, by ${headEnded.by}${headEnded.withoutScripting ? " (only without scripting)" : ""}`;
    print(
      paint("bold", url === start ? url : `${url} (redirected from ${start})`),
      ...rows(
        "canonical",
        result.links.map(({ place, href }) => `${href} (in the ${place})`),
      ),
      ...rows("early end", [ended ?? []].flat()),
      ...rows("Link header", [result.linkHeader ?? []].flat()),
      ...rows("robots", page.robots),
      ...rows("og:url", page.ogUrls),
      ...rows(
        "hreflang",
        page.alternates.map(({ language, url: href }) => `${language} ${href}`),
      ),
      ...(result.reason ? rows("reason", [result.reason]) : []),
      ...findings.map(
        ({ severity, code, message }) =>
          `${paint(severity === "error" ? "red" : "yellow", code)}: ${plain(message)}`,
      ),
      paint(findings.length > 0 ? "red" : "green", `Verdict: ${result.verdict}`),
    );
  }
  return findings.length > 0 ? FAULTS : FINE;
}
