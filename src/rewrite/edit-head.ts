/**
 * Works out the splices that give a head its canonical link, `og:url`, hreflang URLs and script.
 *
 * Every node of the origin's head keeps its position, because frameworks such as Svelte find their
 * nodes by counting. So a tag that must not count is switched off where it stands, and what we add
 * goes behind the origin's nodes. Only the Grails elements are cut: a browser would end the head there.
 */
import { byteText } from "../head/bytes.ts";
import { encodeValue } from "../head/encoding.ts";
import type { Head, Places } from "../head/head.ts";
import { growthOf, type Splice } from "../head/splice.ts";
import { isDirective, type Tag } from "../head/tags.ts";
import { asCanonical, rewriteTags, switchedOff, type TagEdit, withUrl } from "./rewriter.ts";

/** A browser looks no further for `<meta charset>`. */
const CHARSET_WINDOW = 1024;

/** What the edited head should contain. */
export interface Wanted {
  canonical: string;
  ogUrl: boolean;
  /** The hreflang links that change. */
  alternates: ReadonlyMap<Tag, string>;
  /** The markup of the `sync_rendered` script, or "". */
  script: string;
}

type Range = Pick<Splice, "start" | "end">;
/** What takes the place of a range of bytes: fixed text, or a tag that the rewriter has yet to write. */
type Change = Range & { content: string | TagEdit };

function replace({ start, end }: Range, content: Change["content"]): Change {
  return { start, end, content };
}

function insert(at: number, content: Change["content"]): Change {
  return { start: at, end: at, content };
}

function cut({ bytes }: Head, range: Range): Change {
  // After a bare `<`, what follows the cut would become a tag.
  return replace(range, bytes[range.start - 1] === 0x3c ? "<!---->" : "");
}

function markupOf({ bytes }: Head, { start, end }: Range): string {
  return byteText(bytes, start, end);
}

function switchOff(head: Head, tag: Tag): Change {
  const isGrails = tag.element !== "link" && tag.element !== "meta";
  return isGrails ? cut(head, tag) : replace(tag, switchedOff(markupOf(head, tag)));
}

/** Switches a tag off, and adds its new version at another place. */
function move(tag: Tag, edit: TagEdit, to: number): Change[] {
  // The copy has no end tag behind it, so in XHTML it must close itself.
  const copy = tag.closer ? { ...edit, markup: `${edit.markup.slice(0, -1)}/>` } : edit;
  return [replace(tag, switchedOff(edit.markup, true)), insert(to, copy)];
}

function isUnwanted(tag: Tag): boolean {
  return isDirective(tag) || tag.kind === "canonical";
}

/** The edit for an `og:url` or hreflang link that does not say what it should. */
function relatedEdit(head: Head, tag: Tag, wanted: Wanted): TagEdit | undefined {
  const isOgUrl = tag.kind === "og-url";
  const url = isOgUrl && wanted.ogUrl ? wanted.canonical : wanted.alternates.get(tag);
  if (url === undefined || encodeValue(url) === tag.value) return undefined;
  return withUrl(markupOf(head, tag), isOgUrl ? "content" : "href", url);
}

/** The change, if any, for a tag that does not become our link. */
function changeInPlace(head: Head, tag: Tag, wanted: Wanted): Change[] {
  if (isUnwanted(tag)) return [switchOff(head, tag)];
  const edit = relatedEdit(head, tag, wanted);
  return edit ? [replace(tag, edit)] : [];
}

/** All changes to a head. A tag that starts before `moveBefore` does not get its new URL in place. */
function changesFor(head: Head, wanted: Wanted, places: Places, moveBefore: number): Change[] {
  const old = head.tags.find((tag) => tag.kind === "canonical" && !tag.inert);
  const link = asCanonical(old ? markupOf(head, old) : "<link>", wanted.canonical);
  const changes = head.tags.flatMap((tag) => {
    const mustMove = tag.start < moveBefore;
    if (tag === old) {
      // Behind `last`, a browser may have left the head.
      if (mustMove || tag.end > places.last) return move(tag, link, places.link);
      return [replace(tag, link), ...(tag.closer ? [cut(head, tag.closer)] : [])];
    }
    const edit = mustMove && relatedEdit(head, tag, wanted);
    return edit ? move(tag, edit, places.link) : changeInPlace(head, tag, wanted);
  });
  if (!old) changes.push(insert(places.link, link));
  if (wanted.script) changes.push(insert(places.script, wanted.script));
  return changes;
}

async function splicesOf(changes: readonly Change[]): Promise<Splice[]> {
  const edits = changes.flatMap(({ content }) => (typeof content === "string" ? [] : content));
  const written = (await rewriteTags(edits)).values();
  return changes.map(({ start, end, content }) => {
    return { start, end, text: typeof content === "string" ? content : (written.next().value ?? "") };
  });
}

/** The `<meta charset>` that these splices would push past the bytes in which a browser looks for it. */
function hiddenCharset({ tags }: Head, splices: readonly Splice[]): Tag | undefined {
  const charset = tags.find((tag) => tag.kind === "charset");
  if (!charset || charset.end > CHARSET_WINDOW) return undefined;
  const growth = growthOf(splices.filter((splice) => splice.end <= charset.start));
  return charset.end + growth > CHARSET_WINDOW ? charset : undefined;
}

/** The splices that leave the head one canonical link, unless they would hide the page's charset. */
export async function editHead(head: Head, wanted: Wanted): Promise<Splice[] | "charset-position"> {
  const { places } = head;
  if (!places) throw new Error("A fragment has no head to edit.");
  const splices = await splicesOf(changesFor(head, wanted, places, 0));
  const charset = hiddenCharset(head, splices);
  if (!charset) return splices;
  const moved = await splicesOf(changesFor(head, wanted, { ...places, link: places.last }, charset.start));
  return hiddenCharset(head, moved) ? "charset-position" : moved;
}

/** For the tags that come after the head has gone out with its link. */
export function editGap(gap: Head, wanted: Wanted): Promise<Splice[]> {
  return splicesOf(gap.tags.flatMap((tag) => changeInPlace(gap, tag, wanted)));
}

/** For a head that gets no canonical from us: only its directives are switched off. */
export async function editDirectives(head: Head): Promise<Splice[]> {
  const splices = await splicesOf(head.tags.filter(isDirective).map((tag) => switchOff(head, tag)));
  return hiddenCharset(head, splices) ? [] : splices;
}
