/** Where a page's response comes from. */
import type { Guest } from "../crawl/guest.ts";
import type { Fetched } from "../crawl/http.ts";

export interface Sent {
  fetched: Fetched;
  /** The URL that a visitor would see. */
  address: string;
  /** What the origin answered, where the Worker stands between. */
  fromOrigin?: Fetched | undefined;
}

export interface Source {
  /** Follows no redirect, and throws as `Guest.get` does. */
  get(url: string): Promise<Sent>;
  close(): Promise<void>;
}

export function plainSource(guest: Guest): Source {
  return {
    get: async (url) => ({ fetched: await guest.get(url), address: url }),
    close: () => Promise.resolve(),
  };
}
