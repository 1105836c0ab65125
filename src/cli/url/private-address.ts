/** Hosts that no search engine can reach. This only reads a name, and looks nothing up. */
import { BlockList, isIP } from "node:net";
import { isLoopback } from "../../resolve/loopback.ts";

/** RFC 1918, RFC 6598, RFC 3927, RFC 4193 and RFC 4291. Loopback is here for its IPv4-mapped spelling. */
const RANGES = [
  "10.0.0.0/8",
  "172.16.0.0/12",
  "192.168.0.0/16",
  "100.64.0.0/10",
  "169.254.0.0/16",
  "127.0.0.0/8",
  "fc00::/7",
  "fe80::/10",
];

/** Endings that are reserved for local networks, and names without a dot, such as a container's. */
const LOCAL_NAME = /(?:^[^.]+|\.(?:local|localdomain|internal|home\.arpa))\.?$/i;

function familyOf(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 4 ? "ipv4" : "ipv6";
}

const PRIVATE = new BlockList();
for (const range of RANGES) {
  const [address = "", bits] = range.split("/");
  PRIVATE.addSubnet(address, Number(bits), familyOf(address));
}

/** Takes a URL's `hostname`. Loopback counts as private. */
export function isPrivateAddress(hostname: string): boolean {
  if (isLoopback(hostname)) return true;
  const address = hostname.replace(/^\[|\]$/g, "");
  return isIP(address) ? PRIVATE.check(address, familyOf(address)) : LOCAL_NAME.test(hostname);
}
