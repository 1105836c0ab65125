/** How to let the crawler past Cloudflare's bot challenge, which marks its answers `cf-mitigated: challenge`. */
export const CHALLENGE_ADVICE =
  "To let the crawler through, allow your IP address with an IP Access rule. Or add a WAF custom rule that skips the challenge for a secret header, and send that with --header. Or crawl the origin's own address, and name the public site with --site.";
