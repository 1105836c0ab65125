/** Routes of every kind, in any number. */
import type { RouteSettings } from "../src/settings/settings.ts";

export function routesOf(count: number): RouteSettings[] {
  const fives = Array.from({ length: count / 5 }, (_, index) => index * 5);
  return fives.flatMap((n) => [
    { path: `/section-${n}/:id`, params: { section: n } },
    { path: `/alias-${n + 1}/:id`, params: { section: n } },
    { path: `/old/${n + 2}/:id`, canonical: `/section-${n}/:id` },
    { path: `/p${n + 3}-:slug` },
    { path: `/list/${n + 4}/**`, exclude: ["sort"] },
  ]);
}
