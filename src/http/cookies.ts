/** The `Domain` attribute of `Set-Cookie` (RFC 6265, 5.1.3 and 5.2.3). */

const DOMAIN = /;\s*domain\s*=([^;]*)/gi;

function covers(domain: string, hostname: string): boolean {
  return hostname === domain || hostname.endsWith(`.${domain}`);
}

/** Without a `Domain` that fits `from` and not `to`. A browser on `to` would refuse the whole cookie for it. */
export function moveCookie(cookie: string, from: string, to: string): string {
  return cookie.replace(DOMAIN, (attribute, value: string) => {
    const domain = value.trim().replace(/^\./, "").toLowerCase();
    return covers(domain, from) && !covers(domain, to) ? "" : attribute;
  });
}
