import { UNKNOWN } from "./entities.ts";

/** An http(s) URL, absolute and without its fragment. An empty reference is taken as a template's mistake. */
export function webUrl(reference: string, base: string): URL | undefined {
  if (reference.trim() === "" || reference.includes(UNKNOWN) || !URL.canParse(reference, base))
    return undefined;
  const url = new URL(reference, base);
  url.hash = "";
  return url.protocol === "http:" || url.protocol === "https:" ? url : undefined;
}
