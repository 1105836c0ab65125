/** The settings as they grow. A rule is added only if a replay of the whole shows no new fault. */
import type { Settings } from "../../../settings/settings.ts";
import type { Page } from "../../page/page.ts";
import { templateOf } from "../../url/template.ts";
import type { Prober } from "../probe/prober.ts";
import { spread } from "../probe/urls.ts";
import { type Naming, Replay } from "./replay.ts";
import { hasQuestion, type Rule, settingsOf } from "./rule.ts";
import { type Assessment, isFault, Verifier } from "./verifier.ts";

/** What a change to the settings would do to the pages whose canonical it changes. */
export interface Attempt {
  isSafe: boolean;
  /** Faults first. It stops at the first few, so it is whole only if it is safe. */
  assessments: Assessment[];
}

/** Cloudflare's limit for a var. */
const MAX_BYTES = 5 * 1024;
/** Canonicals are fetched this many at a time, so that a bad rule costs few requests. */
const BATCH = 8;
/** Of the URLs that the crawl had no room for, this many are kept to try rules on. */
const MAX_UNVISITED = 3000;
/** An origin may name ever new URLs. */
const MAX_HOPS = 4;

function fitsInVar(settings: Settings): boolean {
  return Buffer.byteLength(JSON.stringify(settings)) <= MAX_BYTES;
}

/** A user who has excluded `sort` has accepted that its pages differ in order. */
function excludedIn(settings: Settings): string[] {
  return [settings, ...(settings.routes ?? [])].flatMap(({ exclude }) => exclude ?? []);
}

export class Draft {
  readonly prober: Prober;
  readonly verifier: Verifier;
  readonly base: Settings;
  /** By URL: every indexable page that is known, with its canonical under the settings. */
  readonly assessments = new Map<string, Assessment>();
  /** The last attempt of each rule. */
  readonly attempts = new Map<Rule, Attempt>();
  rules: readonly Rule[] = [];
  replay: Replay;
  /** The rules with a question. They wait until the written ones are settled. */
  readonly #waiting: Rule[] = [];
  /** Those of them that are right today, and that the owner is asked about. */
  readonly reviewed = new Set<Rule>();
  readonly #baseReplay: Replay;
  readonly #unvisited: string[];

  constructor(prober: Prober, base: Settings) {
    this.prober = prober;
    this.base = base;
    this.verifier = new Verifier(prober, base.site);
    this.replay = this.#baseReplay = this.replayOf([]);
    const cutOff = [...prober.crawl.skipped.values()].filter(({ cause }) => cause === "limit");
    const urls = cutOff.map(({ url }) => url);
    this.#unvisited = spread(urls, templateOf).slice(0, MAX_UNVISITED);
  }

  get pages(): Page[] {
    return [...this.assessments.values()].map(({ page }) => page);
  }

  /** The pages whose URLs the site or the user gave. */
  get givenPages(): Page[] {
    return this.pages.filter(({ url }) => this.prober.isGiven(url));
  }

  get faults(): Assessment[] {
    return [...this.assessments.values()].filter(isFault);
  }

  replayOf(rules: readonly Rule[]): Replay {
    const viewParameters = [
      ...excludedIn(this.base),
      ...rules.flatMap(({ viewParameter }) => viewParameter ?? []),
    ].map((name) => name.toLowerCase());
    return new Replay(this.prober.crawl.client.scope, settingsOf(this.base, rules), viewParameters);
  }

  /** The known pages and probePages whose canonical `replay` would change. It fetches nothing. */
  changesUnder(replay: Replay, probePages: readonly Page[] = []): Naming[] {
    const others = probePages.filter(
      (page) => !this.assessments.has(page.url) && this.#baseReplay.decides(page),
    );
    return [
      ...this.assessments.values(),
      ...[...new Set(others)].map((page) => this.replay.naming(page)),
    ].flatMap(({ page, canonical }) => {
      const naming = replay.naming(page);
      return naming.canonical === canonical ? [] : naming;
    });
  }

  /** Adds the rule if it is safe, or else those of its narrower forms that are. One with a question waits. */
  async propose(rule: Rule): Promise<void> {
    if (rule.question) this.#waiting.push(rule);
    else if (!(await this.add(rule)))
      for (const narrower of rule.narrower ?? []) await this.propose(narrower);
  }

  /** Adds the waiting rules that are safe today. */
  async addThoseForReview(): Promise<void> {
    for (let rule = this.#waiting.shift(); rule; rule = this.#waiting.shift())
      if (!(await this.add(rule))) this.#waiting.unshift(...(rule.narrower ?? []).filter(hasQuestion));
  }

  /** Adds the rules together if that is safe, and says whether it was. */
  async add(...added: Rule[]): Promise<boolean> {
    const rules = [...this.rules, ...added];
    const probePages = added.flatMap((rule) => rule.probePages ?? []);
    const attempt = await this.attempt(rules, probePages);
    for (const rule of added) this.attempts.set(rule, attempt);
    if (attempt.isSafe)
      await this.adopt(
        rules,
        attempt.assessments.map(({ page }) => page),
      );
    return attempt.isSafe;
  }

  /** Tries these rules in place of the present ones, on pages that the crawl had no room for too. */
  async attempt(rules: readonly Rule[], probePages: readonly Page[] = []): Promise<Attempt> {
    const replay = this.replayOf(rules);
    if (!replay.isValid || (!fitsInVar(replay.settings) && fitsInVar(this.base)))
      return { isSafe: false, assessments: [] };
    const known = await this.#verify(replay, this.changesUnder(replay, probePages));
    if (!known.isSafe) return known;
    const affected = this.#unvisited.filter((url) => replay.resolved(url) !== this.replay.resolved(url));
    const sampled = await this.prober.indexableAmong(affected.slice(0, this.prober.samples));
    return sampled.length === 0
      ? known
      : this.#verify(replay, this.changesUnder(replay, [...probePages, ...sampled]));
  }

  /** Takes these rules whatever they do, takes in more pages, and brings every assessment up to date. */
  async adopt(rules: readonly Rule[], more: readonly Page[] = []): Promise<void> {
    const replay = this.replayOf(rules);
    const fresh = more.filter((page) => !this.assessments.has(page.url) && this.#baseReplay.decides(page));
    const stale = [...this.changesUnder(replay), ...this.faults].map(({ page }) => page);
    let waiting = [...new Set([...stale, ...fresh])].map((page) => replay.naming(page));
    [this.rules, this.replay] = [rules, replay];
    const tally = { changes: 0 };
    // A canonical that was fetched is a page too, and has a canonical of its own.
    for (let hops = 0; waiting.length > 0 && hops < MAX_HOPS; hops++) {
      const assessments = await this.prober.crawl.all(waiting, (naming) =>
        this.verifier.assessUnder(replay, naming, tally),
      );
      for (const assessment of assessments) this.assessments.set(assessment.page.url, assessment);
      const named = assessments.flatMap(({ trial, validity }) =>
        trial && validity === "right" ? trial.other : [],
      );
      const targets = new Set(await this.prober.indexableAmong(named));
      const unknown = [...targets].filter((page) => !this.assessments.has(page.url) && replay.decides(page));
      waiting = unknown.map((page) => replay.naming(page));
    }
  }

  async #verify(replay: Replay, changes: readonly Naming[]): Promise<Attempt> {
    const known = changes.filter(({ canonical }) => this.prober.knows(canonical));
    const unseen = changes.filter(({ canonical }) => !this.prober.knows(canonical));
    const waiting = [...known, ...spread(unseen, ({ page }) => templateOf(page.url))];
    const assessments: Assessment[] = [];
    const tally = { changes: 0 };
    for (let at = 0; at < waiting.length; at += BATCH) {
      const batch = await this.prober.crawl.all(waiting.slice(at, at + BATCH), (naming) =>
        this.verifier.assessUnder(replay, naming, tally),
      );
      const faults = batch.filter((assessment) => isFault(assessment) && !this.#hasFault(assessment.page));
      if (faults.length > 0) return { isSafe: false, assessments: [...faults, ...assessments] };
      assessments.push(...batch);
    }
    return { isSafe: true, assessments };
  }

  #hasFault(page: Page): boolean {
    const assessment = this.assessments.get(page.url);
    return assessment !== undefined && isFault(assessment);
  }
}
