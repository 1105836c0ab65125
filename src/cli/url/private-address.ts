/** Hosts that no search engine can reach. This only reads a name, and looks nothing up. */
import ipaddr from "ipaddr.js";
import { isLoopback } from "../../resolve/loopback.ts";

/** RFC 1918, RFC 6598, RFC 3927, RFC 4193 and RFC 4291. Loopback is here for its IPv4-mapped spelling. */
const PRIVATE_RANGES = ["private", "carrierGradeNat", "linkLocal", "uniqueLocal", "loopback"];

/** Endings that are reserved for local networks, and names without a dot, such as a container's. */
const LOCAL_NAME = /(?:^[^.]+|\.(?:local|localdomain|internal|home\.arpa))\.?$/i;

/** Takes a URL's `hostname`. Loopback counts as private. */
export function isPrivateAddress(hostname: string): boolean {
  if (isLoopback(hostname)) return true;
  const address = hostname.replace(/^\[|\]$/g, "");
  if (!ipaddr.isValid(address)) return LOCAL_NAME.test(hostname);
  return PRIVATE_RANGES.includes(ipaddr.process(address).range());
}
