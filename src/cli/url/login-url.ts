/** URLs that look like a place to log in. A host's name says nothing about that, so only path and query count. */

const LOGS_IN = /(?<![a-z])(?:user)?(?:log|sign)[-_]?(?:in|on)(?![a-z])/i;
const OF_ACCOUNT = /(?<![a-z])(?:o?auth(?!ors?\b)|sso\b|session|password|account)/i;

function withoutHost(url: string): string {
  return url.replace(/^.*?\/\/[^/]*/, "");
}

export function isLoginUrl(url: string): boolean {
  return LOGS_IN.test(withoutHost(url));
}

export function isAccountUrl(url: string): boolean {
  return isLoginUrl(url) || OF_ACCOUNT.test(withoutHost(url));
}

/** In a redirect the host counts too, as in `login.example.com`. */
export function leadsToLogin(redirect: string | undefined): boolean {
  return LOGS_IN.test(redirect ?? "");
}
