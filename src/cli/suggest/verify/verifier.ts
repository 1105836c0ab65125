/** Whether a canonical is right: it answers 200, is indexable, and says the same as the page. */
import { isSameOrTwin } from "../../../resolve/site.ts";
import { type ContentPage, hasContent, type Page, pathOf } from "../../page/page.ts";
import { isPrivateAddress } from "../../url/private-address.ts";
import type { Prober, Tally } from "../probe/prober.ts";
import { isSame, type Trial } from "../probe/trial.ts";
import { PAGING, pairsLost } from "../probe/urls.ts";
import { type Naming, Replay } from "./replay.ts";

/**
 * `unchecked`: it could not be fetched or compared, and nothing speaks against it.
 * `doubtful`: it is not shown to be wrong, but must not be relied on.
 */
export type Validity = "right" | "unchecked" | "doubtful" | "wrong";

export interface Assessment extends Naming {
  validity: Validity;
  /** Missing where the page names itself. */
  trial?: Trial;
}

/** What the origin may leave out of a canonical: a variant's colour and price, or a line about the visit. */
const MINOR_WORDS = 12;
const MINOR_SHARE = 0.15;

export function isFault({ validity }: Assessment): boolean {
  return validity === "wrong" || validity === "doubtful";
}

export class Verifier {
  readonly #prober: Prober;
  /** With no rules, the Worker still sorts the query and leaves trackers out. */
  readonly #tidying: Replay;

  constructor(prober: Prober, site: string) {
    this.#prober = prober;
    this.#tidying = new Replay(prober.crawl.client.scope, { site });
  }

  /** The assessment on a canonical that `replay` chose. The origin's must not lead on to yet another. */
  async assessUnder(replay: Replay, naming: Naming, tally?: Tally): Promise<Assessment> {
    const ownOf = ({ page, choice }: Naming): string | undefined =>
      choice?.reason === "existing" ? replay.originsOwn(page) : undefined;
    const assessment = await this.assess(naming, ownOf(naming), tally);
    const isMerged = assessment.validity === "right" && assessment.trial !== undefined;
    const target = isMerged && ownOf(naming) ? await this.#prober.pageAt(naming.canonical) : undefined;
    if (!target) return assessment;
    const onward = replay.naming(target);
    const { validity, trial } = await this.assess(onward, ownOf(onward), tally);
    return trial && validity === "right" ? { ...assessment, validity: "doubtful" } : assessment;
  }

  /** `own` is the origin's canonical, if that is what the page came to name. */
  async assess(naming: Naming, own: string | undefined, tally?: Tally): Promise<Assessment> {
    const prober = this.#prober;
    const { page, canonical } = naming;
    if (prober.keyOf(canonical) === prober.keyOf(page.url)) return { ...naming, validity: "right" };
    if (!prober.crawl.client.scope.local(canonical)) {
      const trial: Trial = { url: page.url, other: canonical, outcome: "unknown" };
      return { ...naming, validity: this.#onOtherHost(page, new URL(canonical)), trial };
    }
    const trial = await prober.compare(page, canonical, tally);
    const validity = isSame(trial) ? "right" : await this.#validityOf(naming, own, trial, tally);
    return { ...naming, validity, trial };
  }

  #onOtherHost(page: Page, { hostname, pathname, search }: URL): Validity {
    const { site } = this.#prober.crawl.client.scope;
    if (isPrivateAddress(hostname) || isSameOrTwin(hostname, site.hostname)) return "wrong";
    // An inner page is no copy of another site's home page. That is a template's placeholder.
    if (pathname + search === "/" && pathOf(page) !== "/") return "doubtful";
    // The page's own path on another subdomain is likely a staging host that leaked.
    const isSubdomain = hostname.endsWith(`.${site.hostname.replace(/^www\./, "")}`);
    return isSubdomain && pathname === pathOf(page) ? "doubtful" : "unchecked";
  }

  /** For a canonical that was not shown to be the same page. A rule of ours is held to the letter. */
  async #validityOf(naming: Naming, own: string | undefined, trial: Trial, tally?: Tally): Promise<Validity> {
    const prober = this.#prober;
    const { page, canonical } = naming;
    const { outcome, blindSpot } = trial;
    const target = await prober.pageAt(canonical);
    if (!["unknown", "different", "reordered", "elsewhere"].includes(outcome)) return "wrong";
    const isCompared = outcome === "different" && hasContent(page);
    if (isCompared && (!hasContent(target) || prober.likeness.comparison.differs(page, target)))
      return "wrong";

    const tidied = this.#tidying.resolved(page.url);
    if (prober.keyOf(canonical) === prober.keyOf(tidied))
      return outcome === "unknown" ? "unchecked" : "right";
    if (own !== undefined && this.#tidying.resolved(own) !== tidied) {
      if (outcome === "unknown") return blindSpot ? "doubtful" : "unchecked";
      return isCompared && hasContent(target) && !this.#isMinor(page, target) ? "doubtful" : "right";
    }
    // A tracker may add a banner, which is not the rule's doing.
    const plain = prober.keyOf(tidied) === prober.keyOf(page.url) ? undefined : await prober.pageAt(tidied);
    if (plain && isSame(await prober.compare(plain, canonical, tally))) return "right";
    return outcome === "unknown" ? "doubtful" : "wrong";
  }

  /** Whether the origin may be trusted to have folded this difference on purpose. */
  #isMinor(page: ContentPage, target: ContentPage): boolean {
    const { likeness } = this.#prober;
    const missing = likeness.wordsMissing(page, target);
    const isLaterPage =
      pairsLost(page.url, target.url).some(({ name }) => PAGING.test(name)) ||
      /\bpage[/-]?\d+\/?$/i.test(pathOf(page));
    const [a, b] = [page.content, target.content];
    if (missing === 0 && a.heading === b.heading) return true;
    if (isLaterPage || a.heading !== b.heading || (a.heading === 0 && a.title !== b.title)) return false;
    return missing <= Math.max(MINOR_WORDS, likeness.comparison.ownWords(page) * MINOR_SHARE);
  }
}
