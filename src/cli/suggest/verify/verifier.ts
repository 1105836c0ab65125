/** Whether a canonical is right: it answers 200, is indexable, and has the same content as the page. */
import type { Pair } from "../../../resolve/query.ts";
import { isSameOrTwin } from "../../../resolve/site.ts";
import { extraParametersOf } from "../../analyse/extra-parameters.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { asksForOtherPage } from "../../url/pagination.ts";
import { isPrivateAddress } from "../../url/private-address.ts";
import type { Prober, Tally } from "../probe/prober.ts";
import { isOtherView, isSame, type Trial } from "../probe/trial.ts";
import { pairsLost, pairsNamed } from "../probe/urls.ts";
import { type Naming, Replay } from "./replay.ts";

/**
 * `unchecked`: it could not be fetched or compared, and there is no sign of a fault.
 * `doubtful`: it is not shown to be wrong, but must not be relied on.
 */
export type Validity = "right" | "unchecked" | "doubtful" | "wrong";

export interface Assessment extends Naming {
  validity: Validity;
  /** Missing where the page names itself. */
  trial?: Trial;
}

export function isFault({ validity }: Assessment): boolean {
  return validity === "wrong" || validity === "doubtful";
}

/** What the origin's canonical adds for nothing, as far as the settings have left it in. */
export function extraPairsIn({ snapshot }: Prober, { page, canonical }: Naming): Pair[] {
  return extraParametersOf(snapshot, page).flatMap((name) => pairsNamed(canonical, name));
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
    const isViewLost = ({ name }: Pair): boolean => replay.viewParameters.includes(name.toLowerCase());
    const isView = assessment.trial !== undefined && isOtherView(assessment.trial);
    if (isView && pairsLost(naming.page.url, naming.canonical).some(isViewLost))
      return { ...assessment, validity: "right" };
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
    if (extraPairsIn(prober, naming).length > 0) return { ...naming, validity: "doubtful", trial };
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

  /** For a canonical that was not shown to be the same page. A rule of ours must name exactly the same content. */
  async #validityOf(naming: Naming, own: string | undefined, trial: Trial, tally?: Tally): Promise<Validity> {
    const prober = this.#prober;
    const { page, canonical } = naming;
    const { outcome, blindSpot, extent } = trial;
    const isClose = extent !== undefined || isOtherView(trial);
    if (outcome !== "unknown" && !isClose) return "wrong";

    const tidied = this.#tidying.resolved(page.url);
    if (prober.keyOf(canonical) === prober.keyOf(tidied))
      return outcome === "unknown" ? "unchecked" : "right";
    if (own !== undefined && this.#tidying.resolved(own) !== tidied) {
      if (outcome === "unknown") return blindSpot ? "doubtful" : "unchecked";
      // The origin may merge a small difference on purpose, as for a variant or an old version of a manual.
      return extent === "slight" && asksForOtherPage(page.url, canonical) ? "doubtful" : "right";
    }
    // A tracker may add a banner, which is not the rule's doing.
    const plain = prober.keyOf(tidied) === prober.keyOf(page.url) ? undefined : await prober.pageAt(tidied);
    if (plain && isSame(await prober.compare(plain, canonical, tally))) return "right";
    return outcome === "unknown" ? "doubtful" : "wrong";
  }
}
