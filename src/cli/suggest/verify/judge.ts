/** Whether a canonical is right: it answers 200, is indexable, and says the same as the page. */
import { isSameOrTwin } from "../../../resolve/site.ts";
import { type ContentPage, hasContent, type Page, pathOf } from "../../page/page.ts";
import { isPrivateAddress } from "../../url/private-address.ts";
import type { Lab, Tally } from "../lab/lab.ts";
import { isSame, type Trial } from "../lab/trial.ts";
import { PAGING, pairsLost } from "../lab/urls.ts";
import { type Naming, Replay } from "./replay.ts";

/**
 * `unchecked`: it could not be fetched or compared, and nothing speaks against it.
 * `doubtful`: it is not shown to be wrong, but must not be relied on.
 */
export type Standing = "right" | "unchecked" | "doubtful" | "wrong";

export interface Verdict extends Naming {
  standing: Standing;
  /** Missing where the page names itself. */
  trial?: Trial;
}

/** What the origin may leave out of a canonical: a variant's colour and price, or a line about the visit. */
const MINOR_WORDS = 12;
const MINOR_SHARE = 0.15;

export function isFault({ standing }: Verdict): boolean {
  return standing === "wrong" || standing === "doubtful";
}

export class Judge {
  readonly #lab: Lab;
  /** With no rules, the Worker still sorts the query and leaves trackers out. */
  readonly #tidying: Replay;

  constructor(lab: Lab, site: string) {
    this.#lab = lab;
    this.#tidying = new Replay(lab.crawl.client.scope, { site });
  }

  /** The verdict on a canonical that `replay` chose. The origin's must not lead on to yet another. */
  async verdictUnder(replay: Replay, naming: Naming, tally?: Tally): Promise<Verdict> {
    const ownOf = ({ page, choice }: Naming): string | undefined =>
      choice?.reason === "existing" ? replay.originsOwn(page) : undefined;
    const verdict = await this.verdictOn(naming, ownOf(naming), tally);
    const isFolded = verdict.standing === "right" && verdict.trial !== undefined;
    const target = isFolded && ownOf(naming) ? await this.#lab.pageAt(naming.canonical) : undefined;
    if (!target) return verdict;
    const onward = replay.naming(target);
    const { standing, trial } = await this.verdictOn(onward, ownOf(onward), tally);
    return trial && standing === "right" ? { ...verdict, standing: "doubtful" } : verdict;
  }

  /** `own` is the origin's canonical, if that is what the page came to name. */
  async verdictOn(naming: Naming, own: string | undefined, tally?: Tally): Promise<Verdict> {
    const lab = this.#lab;
    const { page, canonical } = naming;
    if (lab.keyOf(canonical) === lab.keyOf(page.url)) return { ...naming, standing: "right" };
    if (!lab.crawl.client.scope.local(canonical)) {
      const trial: Trial = { url: page.url, other: canonical, outcome: "unknown" };
      return { ...naming, standing: this.#onOtherHost(page, new URL(canonical)), trial };
    }
    const trial = await lab.compare(page, canonical, tally);
    const standing = isSame(trial) ? "right" : await this.#standingOf(naming, own, trial, tally);
    return { ...naming, standing, trial };
  }

  #onOtherHost(page: Page, { hostname, pathname, search }: URL): Standing {
    const { site } = this.#lab.crawl.client.scope;
    if (isPrivateAddress(hostname) || isSameOrTwin(hostname, site.hostname)) return "wrong";
    // An inner page is no copy of another site's home page. That is a template's placeholder.
    if (pathname + search === "/" && pathOf(page) !== "/") return "doubtful";
    // The page's own path on another subdomain is likely a staging host that leaked.
    const isSubdomain = hostname.endsWith(`.${site.hostname.replace(/^www\./, "")}`);
    return isSubdomain && pathname === pathOf(page) ? "doubtful" : "unchecked";
  }

  /** For a canonical that was not shown to be the same page. A rule of ours is held to the letter. */
  async #standingOf(naming: Naming, own: string | undefined, trial: Trial, tally?: Tally): Promise<Standing> {
    const lab = this.#lab;
    const { page, canonical } = naming;
    const { outcome, blindSpot } = trial;
    const target = await lab.pageAt(canonical);
    if (!["unknown", "different", "reordered", "elsewhere"].includes(outcome)) return "wrong";
    const isCompared = outcome === "different" && hasContent(page);
    if (isCompared && (!hasContent(target) || lab.likeness.comparison.differs(page, target))) return "wrong";

    const tidied = this.#tidying.resolved(page.url);
    if (lab.keyOf(canonical) === lab.keyOf(tidied)) return outcome === "unknown" ? "unchecked" : "right";
    if (own !== undefined && this.#tidying.resolved(own) !== tidied) {
      if (outcome === "unknown") return blindSpot ? "doubtful" : "unchecked";
      return isCompared && hasContent(target) && !this.#isMinor(page, target) ? "doubtful" : "right";
    }
    // A tracker may add a banner, which is not the rule's doing.
    const plain = lab.keyOf(tidied) === lab.keyOf(page.url) ? undefined : await lab.pageAt(tidied);
    if (plain && isSame(await lab.compare(plain, canonical, tally))) return "right";
    return outcome === "unknown" ? "doubtful" : "wrong";
  }

  /** Whether the origin may be trusted to have folded this difference on purpose. */
  #isMinor(page: ContentPage, target: ContentPage): boolean {
    const { likeness } = this.#lab;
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
