/** Reads a page's script files, which the crawl does not, to see whether one fills the page from its query. */
import { defaultTreeAdapter } from "parse5";
import { webUrl } from "../../../head/web-url.ts";
import { entryOf } from "../../../resolve/maps.ts";
import { attributeOf, elementsIn } from "../../content/elements.ts";
import { parseTree, textOf } from "../../crawl/document.ts";
import { fillingOf } from "../../crawl/filling.ts";
import type { Guest } from "../../crawl/guest.ts";
import { kindOf } from "../../crawl/kind.ts";
import { segmentsOf } from "./urls.ts";

/** A page's own scripts come after its libraries, so the last ones are read. */
const MAX_FILES = 8;

export class ScriptFiles {
  readonly #guest: Guest;
  readonly #texts = new Map<string, Promise<string>>();
  /** One page speaks for its template. */
  readonly #answers = new Map<string, Promise<boolean>>();

  constructor(guest: Guest) {
    this.#guest = guest;
  }

  fillFromQuery(url: string): Promise<boolean> {
    const template = `${segmentsOf(url)[0]} ${kindOf(url)}`;
    return entryOf(this.#answers, template, () => this.#read(url).catch(() => false));
  }

  /** Judges the page as the crawl would have, had its files been written into it. */
  async #read(url: string): Promise<boolean> {
    const { head, body } = parseTree(textOf(await this.#guest.get(url)));
    const elements = [...elementsIn(head), ...elementsIn(body)];
    const files = elements.flatMap((element) => {
      const source = element.tagName === "script" && attributeOf(element, "src");
      const file = source && this.#guest.scope.local(webUrl(source, url)?.href ?? url);
      return file ? { element, file } : [];
    });
    for (const { element, file } of files.slice(-MAX_FILES))
      defaultTreeAdapter.insertText(element, await this.#textOf(file));
    return fillingOf(body, elements, url).fillsFromQuery;
  }

  #textOf(file: string): Promise<string> {
    return entryOf(this.#texts, file, () =>
      this.#guest.follow(file, { wanted: () => true }).then(
        ({ fetched }) => (fetched.status === 200 ? fetched.body.toString() : ""),
        () => "",
      ),
    );
  }
}
