/**
 * `--archive`: decides which stored answer, if any, stands for a request.
 *
 * The crawler asks for some URLs twice, to learn what changes. So a run uses each record once, oldest first,
 * and a request past the last one goes to the site.
 */
import { entryOf } from "../../../resolve/maps.ts";
import { count, duration, warn } from "../../io/output.ts";
import { pathTemplateOf } from "../../url/template.ts";
import { type Fetched, type GetOptions, readsBody } from "../http.ts";
import { hasLogin } from "../request-headers.ts";
import { originalOf } from "../response.ts";
import { ArchiveFile } from "./archive-file.ts";
import { answerFacts, isPage, requestFacts, userOf, withoutSecrets } from "./facts.ts";
import type { Member } from "./gzip-members.ts";
import type { Facts, RecordHead } from "./warc.ts";

export interface ArchiveOptions {
  host: string;
  /** From `--header`, and a login in the URL. */
  givenHeaders: Record<string, string>;
  /** The run asks a deployed Worker for the origin's own answers. */
  original: boolean;
  /** A preview refuses a deployed Worker that has `debug` off. */
  preview: boolean;
}

export interface ArchiveRequest {
  url: string;
  /** Its `headers` are only those that this request has beyond the run's. */
  options: GetOptions;
}

export interface ArchiveUse {
  file: string;
  /** How many answers came from the file, and how many from the site. */
  fromArchive: number;
  fromSite: number;
  /** When the first and the last of those in the file were fetched, as ISO dates. */
  oldest: string | null;
  newest: string | null;
}

/** A run that added to the file. */
interface Run {
  /** Later runs have higher numbers. */
  number: number;
  worker?: Facts["worker"];
}

interface Stored extends Member {
  run: Run;
  time: number;
  facts: Facts;
}

export class Archive {
  readonly #file: ArchiveFile;
  readonly #options: ArchiveOptions;
  readonly #user: Facts["user"];
  readonly #runs = new Map<string, Run>();
  /** The records that this run has not used yet. */
  readonly #unused = new Map<string, Stored[]>();
  /** Under a login: what has been asked for, and the latest run that has answered anything. */
  readonly #asked: Set<string> | undefined;
  #latestRun = 0;
  /** The URL templates that this run has probed for a deployed Worker. */
  readonly #probed = new Set<string>();
  #sawWorker = false;
  readonly #use = { fromArchive: 0, fromSite: 0, oldest: Number.POSITIVE_INFINITY, newest: 0 };

  constructor(path: string, options: ArchiveOptions) {
    this.#options = options;
    this.#user = userOf(options.givenHeaders, options.host);
    this.#asked = hasLogin(options.givenHeaders) ? new Set() : undefined;
    this.#file = new ArchiveFile(path, this.#user !== undefined, (head, member) => this.#index(head, member));
    // Printed at once, because a saved 403 or robots.txt may end the run before it has any notes to show.
    if (this.#unused.size > 0)
      warn(
        `Using the answers saved in ${path}. To see changes on the site, delete that file or name a new one.`,
      );
  }

  get use(): ArchiveUse {
    const { fromArchive, fromSite, oldest, newest } = this.#use;
    const date = (time: number): string | null => (fromArchive > 0 ? new Date(time).toISOString() : null);
    return { file: this.#file.path, fromArchive, fromSite, oldest: date(oldest), newest: date(newest) };
  }

  /** Sentences for the user. */
  get notes(): string[] {
    const { fromArchive, fromSite, oldest, newest } = this.#use;
    const ages = new Set([newest, oldest].map((time) => duration(Math.max(Date.now() - time, 0))));
    const age = fromArchive > 0 ? ` (${[...ages].join(" to ")} old)` : "";
    const { path, failure } = this.#file;
    return [
      `${count(fromArchive, "answer")} came from the archive ${path}${age}, and ${fromSite.toLocaleString("en")} from the site.`,
      ...(failure ? [failure] : []),
    ];
  }

  /** The next stored answer to this request. */
  take({ url, options }: ArchiveRequest): { fetched: Fetched; facts: Facts } | undefined {
    const { variant, forwarded } = requestFacts(options.headers);
    const key = `${variant} ${url}`;
    // Under a login, a URL is fetched again to check that the login still works. If this run has used newer
    // answers, an older run's check says nothing about them.
    const earliestRun = this.#asked?.has(key) ? this.#latestRun : 0;
    this.#asked?.add(key);
    const candidates = this.#unused.get(key) ?? [];
    for (const [at, stored] of candidates.entries()) {
      const fits = stored.run.number >= earliestRun && this.#wasAskedAlike(stored, forwarded);
      const fetched = fits && this.#answerFrom(stored, options);
      if (!fetched) continue;
      candidates.splice(at, 1);
      this.#count(stored);
      return { fetched, facts: stored.facts };
    }
    this.#latestRun = Number.POSITIVE_INFINITY;
    return undefined;
  }

  add({ url, options }: ArchiveRequest, fetched: Fetched, cookieFacts: Facts): void {
    const { original, givenHeaders } = this.#options;
    const facts = {
      user: this.#user,
      original: original || undefined,
      ...requestFacts(options.headers),
      ...answerFacts(fetched, options, original || "canonical-original" in options.headers),
      ...cookieFacts,
    };
    this.#sawWorker ||= facts.worker === "present";
    this.#use.fromSite++;
    this.#file.append(url, facts, withoutSecrets(fetched, givenHeaders));
  }

  /**
   * A deployed Worker may edit a page and leave no mark. Only a request with `Canonical-Original` shows whether
   * there is one, and later runs need to know. Its route may cover only a part of the site, such as `/blog/*`.
   * So this is true for the first page of each URL template, until a Worker has been seen.
   */
  wantsWorkerProbe({ url, options }: ArchiveRequest, fetched: Fetched): boolean {
    const isForScript = options.anyStatus;
    if (this.#options.original || this.#sawWorker || isForScript || !isPage(fetched)) return false;
    const template = pathTemplateOf(url);
    if (this.#probed.has(template)) return false;
    this.#probed.add(template);
    return true;
  }

  close(): void {
    this.#file.close();
  }

  #index({ url, run: id, time, facts }: RecordHead, member: Member): void {
    if (facts.user !== this.#user) return;
    const run = entryOf(this.#runs, id, (): Run => ({ number: this.#runs.size }));
    if (run.worker !== "present") run.worker = facts.worker ?? run.worker;
    if (facts.failed) return;
    entryOf(this.#unused, `${facts.variant} ${url}`, () => []).push({ ...member, run, time, facts });
  }

  #wasAskedAlike({ run, facts }: Stored, forwarded: string | undefined): boolean {
    // An origin may build its links from X-Forwarded-Host. A preview accepts a plain answer, but not the reverse.
    if (facts.forwarded !== undefined && facts.forwarded !== forwarded) return false;
    return (facts.original ?? false) === this.#options.original || run.worker === "absent";
  }

  /** As the site's answer would be read with these options. Nothing, if the record holds too little for that. */
  #answerFrom(stored: Stored, options: GetOptions): Fetched | undefined {
    const response = this.#file.read(stored);
    if (!response) return undefined;
    // A preview would stop on this answer. The user may have turned `debug` on since, so the site is asked again.
    if (this.#options.preview && originalOf(response.headers) === "off") return undefined;
    if (!readsBody(response, options)) return { ...response, body: Buffer.alloc(0), cut: false };
    const { body } = response;
    const gap = stored.facts.body;
    if (gap === "unread" || (gap === "over-limit" && body.length < options.maxBytes)) return undefined;
    const cut = gap === "over-limit" || body.length > options.maxBytes;
    return {
      ...response,
      body: body.subarray(0, options.maxBytes),
      cut,
      cutShort: gap === "cut-short" && !cut,
    };
  }

  #count({ run, time }: Stored): void {
    const use = this.#use;
    use.fromArchive++;
    use.oldest = Math.min(use.oldest, time);
    use.newest = Math.max(use.newest, time);
    this.#latestRun = Math.max(this.#latestRun, run.number);
  }
}
