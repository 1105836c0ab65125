/** Hosts that only name the machine that asks. */

const LOOPBACK = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\])$/i;

/** Takes a URL's `hostname`. `0.0.0.0` counts, because development servers print it as their address. */
export function isLoopback(hostname: string): boolean {
  return LOOPBACK.test(hostname);
}

/** The URL that someone most likely meant by a host, or a host and path, without a scheme. */
export function withScheme(address: string): string {
  return `${isLoopback(address.replace(/(?::\d+)?(?:\/.*)?$/s, "")) ? "http" : "https"}://${address}`;
}
