/** Where a page's response comes from. */
import type { HttpClient } from "../fetch/client.ts";
import type { Fetched } from "../fetch/http.ts";

export interface PageResponse {
  fetched: Fetched;
  /** The URL that a visitor would see. */
  address: string;
  /** What the origin answered, where the Worker stands between. */
  fromOrigin?: Fetched | undefined;
}

export interface PageSource {
  /** Follows no redirect, and throws as `HttpClient.get` does. */
  get(url: string): Promise<PageResponse>;
  close(): Promise<void>;
}

export function plainSource(client: HttpClient): PageSource {
  return {
    get: async (url) => ({ fetched: await client.get(url), address: url }),
    close: () => Promise.resolve(),
  };
}
