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
   * Who looks after the tag:
   * - `page`: without the Worker, the page would have this tag too.
   * - `unsure`: the same, but we changed it, so the page's framework may not recognize it as its own.
   * - `none`: nothing in the page looks after it, so it would go on naming the loaded page.
   */
  owner: "page" | "unsure" | "none";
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
  // An earlier script may have added a tag with our URL too. The Worker adds its own behind all such scripts.
  const writtenTags = findAll(document)
    .filter((tag) => urlOf(kind, tag) === sentUrl)
    .reverse()
    .slice(0, kind.isRequired ? 1 : originUrls.length);
  const sentTags = findAll(document).filter((tag) => isOff(kind, tag) || writtenTags.includes(tag));

  function stateAsSent(tag: Element, ownUrl: string | null | undefined): TagState {
    if (ownUrl == null) return { owner: "none" };
    return { ownUrl, owner: urlOf(kind, tag) === ownUrl ? "page" : "unsure" };
  }

  /** A framework that does not recognize a tag that we changed adds a new one, and never touches the old one again. */
  function abandonUnsureTags(): void {
    for (const tag of sentTags) {
      const state = states.get(tag);
      if (state?.owner === "unsure" && tag.isConnected) state.owner = "none";
    }
  }

  function noteNewTag(tag: Element): TagState {
    // The Worker switched this one off, in a page that a router has fetched.
    if (isOff(kind, tag)) return { owner: "none" };
    changed.add(tag);
    if (isInHead(tag)) abandonUnsureTags();
    // A tag in the body came with the HTML, and may get our URL before the framework has seen it.
    return { ownUrl: urlOf(kind, tag), owner: isInHead(tag) ? "page" : "unsure" };
  }

  function stateOf(tag: Element): TagState {
    const state = states.get(tag) ?? noteNewTag(tag);
    states.set(tag, state);
    return state;
  }

  function noteWrite(tag: Element, attribute: string): void {
    const state = states.get(tag);
    if (!state) return;
    state.owner = "page";
    if (attribute !== kind.urlAttribute) return;
    state.ownUrl = urlOf(kind, tag);
    changed.add(tag);
  }

  function addLink(url: string): void {
    const link = document.createElement("link");
    link.rel = kind.name;
    link.href = url;
    states.set(link, { owner: "none" });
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
        headTags.find((tag) => stateOf(tag).owner !== "none" && !tag.matches(IGNORED_LINK)) ?? headTags[0];
      for (const tag of tags) {
        const state = stateOf(tag);
        // React leaves a streamed tag in the body behind if we change it, or if it adopts our link instead.
        if (!isInHead(tag) && state.owner === "unsure") state.owner = "none";
        switchTag(kind, tag, tag === chosen || !isInHead(tag));
        setUrl(kind, tag, url);
      }
      if (!chosen && kind.isRequired) addLink(url);
    },

    handBack() {
      for (const tag of findAll(document)) {
        const { ownUrl, owner } = stateOf(tag);
        switchTag(kind, tag, owner !== "none" || isAdopted(tag));
        if (ownUrl !== undefined) setUrl(kind, tag, ownUrl);
      }
    },
  };
}
