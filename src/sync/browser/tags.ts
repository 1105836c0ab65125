/**
 * Gives the tags of one kind our URL, and remembers what each would say without the Worker.
 *
 * No tag is ever removed or moved: Svelte finds its nodes by position, and React throws if its node
 * is gone. A tag that must not count is switched off where it stands, as `rel="was-canonical"`.
 */
import { IGNORED_LINK } from "./late-tags.ts";
import { isOff, setUrl, switchTag, type TagKind, urlOf } from "./tag-kinds.ts";

interface TagState {
  /** The URL that the origin or a script of the page last wrote. A link that we added has none. */
  ownUrl?: string;
  /**
   * - `own`: without the Worker, the page would have this tag too.
   * - `altered`: the same, but we changed it, so the page's framework may not recognize it as its own.
   * - `unclaimed`: nothing in the page looks after it, so it would go on naming the loaded page.
   */
  ownership: "own" | "altered" | "unclaimed";
}

export interface Tags {
  /** Learns which tags the page has added to the head, or written to. */
  noteChanges(records: MutationRecord[]): void;
  /** The tags that the page has added or given a URL since the last call, in document order. */
  takeChanged(): Element[];
  /** Gives `url` to every tag. In the head, it switches all but one off. */
  impose(url: string): void;
  /** Makes the tags say what they would say without the Worker. */
  handBack(): void;
}

/** React and Svelte adopt a node without writing to it. But they give it a property, and a plain node has none. */
function isAdopted(tag: Element): boolean {
  return Reflect.ownKeys(tag).length > 0;
}

function isInHead(tag: Element): boolean {
  return tag.closest("head") !== null;
}

/** `sentUrl` is the URL that the Worker wrote, and `originUrls` is what its tags held before. */
export function trackTags(kind: TagKind, sentUrl: string, originUrls: readonly (string | null)[]): Tags {
  const states = new WeakMap<Element, TagState>();
  const changed = new Set<Element>();
  const findAll = (root: ParentNode | null): Element[] => [...(root?.querySelectorAll(kind.selector) ?? [])];
  const sentTags = sentAmong(findAll(document));

  /** An earlier script may have added a tag with our URL too. The Worker adds its own behind all such scripts. */
  function sentAmong(tags: Element[]): Element[] {
    const withOurUrl = tags.filter((tag) => urlOf(kind, tag) === sentUrl);
    const written = withOurUrl.reverse().slice(0, kind.isRequired ? 1 : originUrls.length);
    return tags.filter((tag) => isOff(kind, tag) || written.includes(tag));
  }

  function stateAsSent(tag: Element, ownUrl: string | null | undefined): TagState {
    if (typeof ownUrl !== "string") return { ownership: "unclaimed" };
    return { ownUrl, ownership: urlOf(kind, tag) === ownUrl ? "own" : "altered" };
  }

  /** A framework that does not recognize its altered tag adds a new one, and never touches the old one again. */
  function abandonAlteredTags(): void {
    for (const tag of sentTags) {
      const state = states.get(tag);
      if (state?.ownership === "altered" && tag.isConnected) state.ownership = "unclaimed";
    }
  }

  function noteNewTag(tag: Element): TagState {
    // The Worker switched this one off, in a page that a router has fetched.
    if (isOff(kind, tag)) return { ownership: "unclaimed" };
    changed.add(tag);
    if (isInHead(tag)) abandonAlteredTags();
    // A tag in the body came with the HTML, and may get our URL before the framework has seen it.
    return { ownUrl: urlOf(kind, tag), ownership: isInHead(tag) ? "own" : "altered" };
  }

  function stateOf(tag: Element): TagState {
    const state = states.get(tag) ?? noteNewTag(tag);
    states.set(tag, state);
    return state;
  }

  function noteWrite(tag: Element, attribute: string): void {
    const state = states.get(tag);
    if (!state) return;
    state.ownership = "own";
    if (attribute !== kind.urlAttribute) return;
    state.ownUrl = urlOf(kind, tag);
    changed.add(tag);
  }

  function addLink(url: string): void {
    const link = document.createElement("link");
    link.rel = kind.name;
    link.href = url;
    states.set(link, { ownership: "unclaimed" });
    document.head?.append(link);
  }

  // One tag more than the origin had means that the Worker added its link, and switched all the others off.
  const isLinkAdded = sentTags.length > originUrls.length;
  const originTags = isLinkAdded ? sentTags.filter((tag) => isOff(kind, tag)) : sentTags;
  for (const tag of sentTags) states.set(tag, stateAsSent(tag, originUrls[originTags.indexOf(tag)]));

  return {
    noteChanges(records) {
      for (const { target, attributeName } of records) {
        if (attributeName) noteWrite(target as Element, attributeName);
      }
      // A page that navigates at once may remove its new tag again before the next update.
      if (records.some(({ target }) => target === document.head)) findAll(document.head).forEach(stateOf);
    },

    takeChanged() {
      const tags = findAll(document);
      tags.forEach(stateOf);
      const taken = tags.filter((tag) => changed.has(tag));
      changed.clear();
      return taken;
    },

    impose(url) {
      const tags = findAll(document);
      const headTags = tags.filter(isInHead);
      // The page's own tag stays on, so that a router which looks for it by `rel` finds it, and not ours.
      const chosen =
        headTags.find((tag) => stateOf(tag).ownership !== "unclaimed" && !tag.matches(IGNORED_LINK)) ??
        headTags[0];
      for (const tag of tags) {
        const state = stateOf(tag);
        // React leaves a streamed tag in the body behind if we change it, or if it adopts our link instead.
        if (!isInHead(tag) && state.ownership === "altered") state.ownership = "unclaimed";
        switchTag(kind, tag, tag === chosen || !isInHead(tag));
        setUrl(kind, tag, url);
      }
      if (!chosen && kind.isRequired) addLink(url);
    },

    handBack() {
      for (const tag of findAll(document)) {
        const { ownUrl, ownership } = stateOf(tag);
        switchTag(kind, tag, ownership !== "unclaimed" || isAdopted(tag));
        if (ownUrl !== undefined) setUrl(kind, tag, ownUrl);
      }
    },
  };
}
