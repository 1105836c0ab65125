/**
 * Keeps one idle instance of each class that a page's request makes.
 *
 * V8 frees a class's shape when a full collection finds no instance of it, and with the shape all
 * code that was compiled for it. Page buffers bring such a collection every few dozen pages, so the
 * whole path would be compiled again and again, at a sixth of a page's CPU.
 */
import { ProxiedOrigin } from "../proxy/origin.ts";
import { HtmlBody } from "./html-body.ts";
import { Visit } from "./visit.ts";

const kept: object[] = [];

/** Call it during a request: the runtime may refuse to make a body at start-up. It keeps nothing of a visitor's. */
export function keepShapes({ configs }: Visit): void {
  if (kept.length > 0) return;
  const request = new Request("https://idle.invalid/");
  const body = new HtmlBody(new Response("idle"), request, false);
  body.scanner.scan(new Uint8Array(4));
  const origin = new ProxiedOrigin(request, undefined, { main: undefined, hosts: new Map() });
  kept.push(body, new Visit(request, configs, "", origin));
}
