/** Whether a framework will take a page over in the browser, by the marks that it needs for that. */
import { attributeOf, type Element, textBelow } from "./elements.ts";

interface Marks {
  name: string;
  /** Tried on each attribute's name, and on an id as `#id`. */
  attribute?: RegExp;
  /** Tried on a script's address, or on its text. */
  script?: RegExp;
}

/** A framework stands before the library that it is built on. */
const FRAMEWORKS: Marks[] = [
  { name: "Next.js", attribute: /^#__NEXT_DATA__$/, script: /\/_next\/static\/|self\.__next_f\b/ },
  { name: "Nuxt", attribute: /^#__(?:nuxt|NUXT_DATA__)$/, script: /window\.__NUXT__/ },
  { name: "SvelteKit", script: /\b__sveltekit_/ },
  { name: "Gatsby", attribute: /^#___gatsby$/ },
  { name: "React Router", script: /\b__(?:remix|reactRouter)Context\b/ },
  { name: "Angular", attribute: /^(?:ng-server-context|ng-version|ngh)$/ },
  { name: "Qwik", attribute: /^q:container$/ },
  { name: "Solid", script: /\b_\$HY\b/ },
  { name: "Vue", attribute: /^data-(?:server-rendered|n-head(?:-ssr)?)$/, script: /\bcreateSSRApp\(/ },
  { name: "React", attribute: /^data-(?:reactroot|react-helmet|rh)$/, script: /\bhydrateRoot\(/ },
  {
    name: "a framework",
    attribute: /^(?:data-(?:hydrat|ssr\b)|#__[A-Z_]+(?:STATE|DATA)__$)/,
    // State that the server hands over, so that the browser can draw the same again.
    script: /\b__(?:INITIAL|PRELOADED|APOLLO|SSR|APP)_(?:STATE|DATA|PROPS)__\b|\bhydrate\(|HydrationData\b/,
  },
];

function hasComment({ childNodes }: Element, pattern: RegExp): boolean {
  return childNodes.some((node) => "data" in node && pattern.test(node.data));
}

/** The names of the attributes, and as `#id` the ids that frameworks reserve with an underscore. */
function attributesIn(elements: readonly Element[]): string[] {
  const found = new Set<string>();
  for (const { attrs } of elements)
    for (const { name, value } of attrs)
      found.add(name === "id" && value.startsWith("_") ? `#${value}` : name);
  return [...found];
}

export function hydratorOf(elements: readonly Element[]): string | undefined {
  const scripts = elements
    .filter(({ tagName }) => tagName === "script")
    .map((script) => attributeOf(script, "src") ?? textBelow(script));
  if (scripts.length === 0) return undefined;
  const attributes = attributesIn(elements);
  const known = FRAMEWORKS.find(
    ({ attribute, script }) =>
      attributes.some((name) => attribute?.test(name)) || scripts.some((text) => script?.test(text)),
  );
  if (known) return known.name;
  // Servers mark where a component's output starts, for the browser to find it again.
  return elements.some((element) => hasComment(element, /^(?:\$[?!]?|\[)$/)) ? "a framework" : undefined;
}
