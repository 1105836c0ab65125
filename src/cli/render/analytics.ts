/** Well-known analytics, which a crawl must not count as visits. */

/** Each stands for its subdomains too. */
const HOSTS = new Set(
  `google-analytics.com analytics.google.com googletagmanager.com googleadservices.com googlesyndication.com
  doubleclick.net connect.facebook.net bat.bing.com clarity.ms cloudflareinsights.com hotjar.com hotjar.io
  cdn.segment.com api.segment.io mxpnl.com api.mixpanel.com api-js.mixpanel.com cdn.amplitude.com
  api.amplitude.com api2.amplitude.com heapanalytics.com fullstory.com mouseflow.com crazyegg.com plausible.io
  cdn.usefathom.com simpleanalyticscdn.com matomo.cloud cloud.umami.is i.posthog.com mc.yandex.ru mc.yandex.com
  hm.baidu.com stats.wp.com pixel.wp.com omtrdc.net 2o7.net demdex.net scorecardresearch.com quantserve.com
  chartbeat.com chartbeat.net nr-data.net js-agent.newrelic.com snap.licdn.com ads.linkedin.com ads-twitter.com
  analytics.tiktok.com ct.pinterest.com hs-analytics.net vercel-insights.com va.vercel-scripts.com
  monorail-edge.shopifysvc.com ingest.sentry.io ingest.us.sentry.io ingest.de.sentry.io`.split(/\s+/),
);

/** What sites serve from their own host. */
const PATHS =
  /^\/(?:cdn-cgi\/(?:rum|zaraz)|_vercel\/(?:speed-)?insights|\.well-known\/shopify\/monorail)(?:\/|$)|\/(?:(?:matomo|piwik)\.(?:js|php)|gtag\/js|gtm\.js|g\/collect)$/;

export function isAnalytics({ hostname, pathname }: URL): boolean {
  const labels = hostname.split(".");
  return PATHS.test(pathname) || labels.some((_, at) => HOSTS.has(labels.slice(at).join(".")));
}
