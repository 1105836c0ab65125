/** Reads a page's scripts and their files, which the crawl does not, to see whether they fill it by a parameter. */
import { defaultTreeAdapter } from "parse5";
import { webUrl } from "../../../head/web-url.ts";
import { entryOf } from "../../../resolve/maps.ts";
import type { Pair } from "../../../resolve/query.ts";
import type { HttpClient } from "../../fetch/client.ts";
import { parseTree, textOf } from "../../page/document.ts";
import { attributeOf, elementsIn, textBelow } from "../../page/elements.ts";
import { fillingOf, MAX_OWN_SCRIPT } from "../../page/filling.ts";
import { templateOf } from "../../url/template.ts";
import { awaitsData, dataIn, type ParsedPage, writesFrom } from "./script-signs.ts";
import { sectionTemplateOf } from "./urls.ts";

/** A page's own scripts come after its libraries, so the last ones are read. */
const MAX_FILES = 8;
/** One value may be the default, so a parameter is checked on this many URLs. */
const SAMPLE_URLS = 3;
const IMPORT = /\b(?:from|import)\s*\(?["']([./][^"']+)["']/g;

interface Template {
  fillsFromQuery: boolean;
  awaitsData: boolean;
  scripts: string[];
}

export class Scripts {
  readonly #client: HttpClient;
  readonly #texts = new Map<string, Promise<string>>();
  /** One page is read for each template. */
  readonly #templates = new Map<string, Promise<Template | undefined>>();
  readonly #handed = new Map<string, Promise<boolean>[]>();

  constructor(client: HttpClient) {
    this.#client = client;
  }

  /** Whether the page has an empty element that one of its script files may fill. */
  async hasSlotToFill(url: string): Promise<boolean> {
    return (await this.#templateAt(url))?.fillsFromQuery ?? false;
  }

  /** Whether a script takes one of these parameters from the address, and writes to the page. */
  async readAny(url: string, pairs: readonly Pair[]): Promise<boolean> {
    const { scripts = [] } = (await this.#templateAt(url)) ?? {};
    return pairs.some(({ name }) => writesFrom(scripts, name));
  }

  /** Whether the server hands the scripts other data at `url`, which has the pair, than at `other`. */
  async areHandedData(url: string, other: string, pair: Pair): Promise<boolean> {
    if (!(await this.#templateAt(url))?.awaitsData) return false;
    const answers = entryOf(
      this.#handed,
      `${sectionTemplateOf(url)} ${pair.name}`,
      (): Promise<boolean>[] => [],
    );
    if (answers.length < SAMPLE_URLS) answers.push(this.#differInData(url, other, pair).catch(() => false));
    return (await Promise.all(answers)).includes(true);
  }

  async #differInData(url: string, other: string, pair: Pair): Promise<boolean> {
    const dataAt = async (at: string): Promise<Set<string>> => dataIn(await this.#sourceAt(at), at, pair);
    const [own, others] = [await dataAt(url), await dataAt(other)];
    const fresh = [...own].filter((words) => !others.has(words));
    // What changes by itself does not come twice.
    const again = fresh.length > 0 ? await dataAt(url) : undefined;
    return fresh.some((words) => again?.has(words));
  }

  async #sourceAt(url: string): Promise<ParsedPage> {
    const { head, body } = parseTree(textOf(await this.#client.get(url)));
    return { body, elements: [...elementsIn(head), ...elementsIn(body)] };
  }

  #templateAt(url: string): Promise<Template | undefined> {
    return entryOf(this.#templates, `${sectionTemplateOf(url)} ${templateOf(url)}`, () =>
      this.#read(url).catch(() => undefined),
    );
  }

  /** Judges the page as the crawl would have, had its files been written into it. */
  async #read(url: string): Promise<Template> {
    const source = await this.#sourceAt(url);
    const elements = source.elements.filter(({ tagName }) => tagName === "script");
    const imports = elements.flatMap((element) => this.#importsIn(textBelow(element), url));
    const files = elements.flatMap((element) =>
      this.#onSite(attributeOf(element, "src"), url).map((file) => ({ element, file })),
    );
    for (const { element, file } of files.slice(-MAX_FILES)) {
      const text = await this.#textOf(file);
      defaultTreeAdapter.insertText(element, text);
      imports.push(...this.#importsIn(text, file));
    }
    const scripts = elements.map(textBelow);
    for (const file of imports.slice(-MAX_FILES)) scripts.push(await this.#textOf(file));
    const { fillsFromQuery } = fillingOf(source.body, source.elements, url);
    return { fillsFromQuery, awaitsData: awaitsData(source), scripts };
  }

  #importsIn(script: string, base: string): string[] {
    const found = script.length < MAX_OWN_SCRIPT ? [...script.matchAll(IMPORT)] : [];
    return found.flatMap(([, file]) => this.#onSite(file, base));
  }

  #onSite(reference: string | undefined, base: string): string[] {
    const url = reference && webUrl(reference, base)?.href;
    const local = url && this.#client.scope.local(url);
    return local ? [local] : [];
  }

  #textOf(file: string): Promise<string> {
    return entryOf(this.#texts, file, () =>
      this.#client.follow(file, { wanted: () => true }).then(
        ({ fetched }) => (fetched.status === 200 ? fetched.body.toString() : ""),
        () => "",
      ),
    );
  }
}
