/** Gives crawled pages their canonicals under some settings, by the Worker's own code. */
import { type Choice, choose } from "../../../choose/choose.ts";
import { originCanonical } from "../../../choose/existing.ts";
import { isOffLimits, type Subject, subjectOf } from "../../../choose/subject.ts";
import { pathOnSite } from "../../../resolve/resolve.ts";
import { compileSettings } from "../../../settings/compile.ts";
import type { Config } from "../../../settings/config.ts";
import type { PerHost } from "../../../settings/hosts.ts";
import type { Settings } from "../../../settings/settings.ts";
import { findDeadRoutes } from "../../config/dead-routes.ts";
import type { Page } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import type { Scope } from "../../url/scope.ts";

/** A page and the URL that it names. URLs of the site are on the crawled host. */
export interface Naming {
  page: Page;
  canonical: string;
  /** Missing where no Worker took part. */
  choice?: Choice;
}

/** The canonical that a framework streams into the body, or that a script adds. */
export function lateCanonical({ sent, canonical, hydrates, links }: Page): string | undefined {
  return sent ? canonical : hydrates && links.find(({ place }) => place === "body")?.url;
}

export class Replay {
  readonly settings: Settings;
  /** In lower case: the parameters that may be dropped although they change the order or layout. */
  readonly viewParameters: readonly string[];
  readonly #scope: Scope;
  readonly #configs: PerHost<Config>;
  /** Whether `check` would pass these settings. */
  readonly isValid: boolean;

  constructor(scope: Scope, settings: Settings, viewParameters: readonly string[] = []) {
    const { draft, problems } = compileSettings(settings);
    this.settings = settings;
    this.viewParameters = viewParameters;
    this.#scope = scope;
    this.#configs = draft;
    this.isValid = problems.length === 0 && findDeadRoutes(draft.main.site, "routes").length === 0;
  }

  /** Whether the Worker would choose this page's canonical, and the page does not choose its own. */
  decides(page: Page): boolean {
    const isTagged = page.isHtml || this.#configs.main.isDocument(page.mediaType);
    const steersItself = page.signals.sets.length > 0 || (page.isAmp && page.canonical !== undefined);
    return isTagged && !steersItself && !isOffLimits(this.#subjectOf(page.url));
  }

  /** `overrides` is keyed by `resolved` URLs. */
  naming(page: Page, overrides?: ReadonlyMap<string, string>): Naming {
    const subject = this.#subjectOf(page.url);
    const override = overrides?.get(this.#local(subject.resolution.canonical ?? page.url));
    const sent = choose(subject, page.signals, override);
    const late = sent.yieldsToOrigin && this.#heededLate(page);
    const choice: Choice = late ? { canonical: late, reason: "existing" } : sent;
    return { page, canonical: this.#local(choice.canonical ?? page.canonical ?? page.url), choice };
  }

  /** What the settings make of a URL, whatever its page says. */
  resolved(url: string): string {
    return this.#local(this.#subjectOf(url).resolution.canonical ?? url);
  }

  /** The one URL that the origin names for a page, as far as the Worker can see it. */
  originsOwn(page: Page): string | undefined {
    const own = originCanonical(this.#subjectOf(page.url), page.signals)?.href ?? this.#heededLate(page);
    return own && this.#local(own);
  }

  /** The path that routes are matched against: resolved, and below the site's base. */
  routePath(url: string): string {
    const resolved = new URL(this.resolved(url));
    return pathOnSite(this.#configs.main.site, resolved) || "/";
  }

  #subjectOf(url: string): Subject {
    return subjectOf(
      this.#configs,
      new URL(this.#scope.site.origin + pathAndQuery(url)),
      this.#scope.given.host,
    );
  }

  /** Under `sync_rendered` it wins as it is written, where the sent head had none. */
  #heededLate(page: Page): string | undefined {
    const { headCanonicals, headerCanonicals } = page.signals;
    const isSilent = headCanonicals.length + headerCanonicals.length === 0;
    return this.settings.sync_rendered && isSilent ? lateCanonical(page) : undefined;
  }

  #local(url: string): string {
    const { site, given } = this.#scope;
    return url.startsWith(`${site.origin}/`) ? given.origin + url.slice(site.origin.length) : url;
  }
}
