/** The answer when the origin gave none that can be passed on. */
import { log } from "../runtime/log.ts";

export const SET_ORIGIN =
  'Set origin = "https://your-server" under [vars.CANONICAL], or bind a service or assets as ORIGIN.';

const ERRORS = {
  "no-origin": [502, `No origin answers behind this Worker. ${SET_ORIGIN}`],
  "origin-loop": [508, `The origin leads back into this Worker. ${SET_ORIGIN}`],
  "origin-unreachable": [
    502,
    "The origin could not be reached. Check that it is up, and the origin setting.",
  ],
  "origin-broke-off": [502, "The origin closed the connection before the page's head was complete."],
  "redirect-loop": [
    502,
    "The origin redirects this URL to itself. Set origin to the scheme and host that it serves without a redirect, or make it trust X-Forwarded-Host and X-Forwarded-Proto.",
  ],
} as const;

export function gatewayError(reason: keyof typeof ERRORS, request: Request, cause?: unknown): Response {
  const [status, text] = ERRORS[reason];
  // Under the flag `enable_request_signal`, a visitor who leaves can make the fetch throw. That is no failure.
  if (!request.signal.aborted) log(reason, request, cause ?? text);
  const headers = { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" };
  return new Response(`${reason}: ${text}\n`, { status, headers });
}
