/** Shows one page to the browser, and reads what its scripts make of it. */
import { once, setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "playwright-core";
import type { Fetched } from "../fetch/http.ts";
import { captureDom, type DomCapture } from "./dom-capture.ts";
import { nameOf } from "./rules.ts";
import { onScriptError } from "./script-errors.ts";
import { settle } from "./settle.ts";
import { type RenderContext, type TabListener, Traffic } from "./traffic.ts";

export interface Rendered {
  /** Missing if the page did not get to its end, or could not be read. */
  dom?: DomCapture | undefined;
  /** Where a script sends the visitor. */
  leavesTo?: string | undefined;
  /** Why some of it may be missing, in the order of events. */
  obstacles: string[];
  /** What its scripts threw. */
  errors: string[];
}

export interface TabOptions extends RenderContext {
  timeoutMs: number;
  concurrency: number;
}

/** A browser that does not answer in this time is busy with the page's script. */
const READ_MS = 3000;
/** Waiting for `Crawl-delay` does not count against `--timeout`, for up to this many of a page's requests. */
const MAX_PACED = 100;
/** A page may throw without end, and its first errors tell the cause. */
const MAX_ERRORS = 10;

/** Leaving for another scheme makes no request to pause, and could start another program. */
const STAY_ON_THE_WEB = `globalThis.navigation?.addEventListener("navigate", (event) => {
  if (window === top && !/^https?:/.test(event.destination.url)) event.preventDefault();
})`;

export class Tab implements TabListener {
  readonly #page: Page;
  readonly #session: CDPSession;
  readonly #options: TabOptions;
  readonly #traffic: Traffic;
  readonly #ending = new AbortController();
  readonly signal: AbortSignal = this.#ending.signal;
  readonly #obstacles = new Set<string>();
  readonly #errors = new Set<string>();
  #isParsed = false;
  #leavesTo: string | undefined;

  constructor(page: Page, session: CDPSession, options: TabOptions) {
    this.#page = page;
    this.#session = session;
    this.#options = options;
    this.#traffic = new Traffic(session, options, this);
    setMaxListeners(0, this.signal);
  }

  note(why: string): void {
    if (!this.signal.aborted) this.#obstacles.add(why);
  }

  giveUp(why: string): void {
    this.note(why);
    this.#ending.abort();
  }

  /** `fetched` is the page's response, which is thus not asked for twice. */
  async render(address: string, fetched: Fetched): Promise<Rendered> {
    const ended = once(this.signal, "abort");
    this.#keepTime().catch(() => undefined);
    this.#load(address, fetched).then(
      () => this.#ending.abort(),
      () => this.giveUp("the browser failed on it"),
    );
    await ended;
    const dom = this.#isParsed && !this.#leavesTo ? await this.#read(address) : undefined;
    return { dom, leavesTo: this.#leavesTo, obstacles: [...this.#obstacles], errors: [...this.#errors] };
  }

  async #keepTime(): Promise<void> {
    const { client, timeoutMs, concurrency } = this.#options;
    const began = performance.now();
    const paced = (): number => Math.min(this.#traffic.onHost, MAX_PACED) * client.gapMs * concurrency;
    for (let left = timeoutMs; left > 0; left = began + timeoutMs + paced() - performance.now())
      await sleep(Math.min(left, timeoutMs), undefined, { signal: this.signal });
    this.giveUp(`it did not settle in ${timeoutMs / 1000} s (see --timeout)`);
  }

  async #load(address: string, fetched: Fetched): Promise<void> {
    const [page, session, traffic] = [this.#page, this.#session, this.#traffic];
    const [{ frameTree }] = await Promise.all([
      session.send("Page.getFrameTree"),
      session.send("Page.enable"),
      session.send("Page.addScriptToEvaluateOnNewDocument", { source: STAY_ON_THE_WEB, worldName: "guard" }),
      session.send("Fetch.enable"),
      this.#watchSharedWorkers(),
    ]);
    const frameId = frameTree.frame.id;
    let isServed = false;
    session.on("Fetch.requestPaused", (paused) => {
      const answer = async (): Promise<void> => {
        if (paused.frameId !== frameId || paused.resourceType !== "Document") return traffic.answer(paused);
        if (isServed) return traffic.refuse(paused);
        isServed = true;
        return traffic.fulfil(paused, fetched);
      };
      answer().catch(() => this.giveUp("the browser failed on it"));
    });
    this.#watch(frameId, address);
    await page.goto(address, { timeout: 0 });
    if (!(await settle({ page, session, frameId, traffic, signal: this.signal })))
      this.note("it never settles, but keeps changing");
  }

  #watch(frameId: string, address: string): void {
    const [page, session] = [this.#page, this.#session];
    const { client } = this.#options;
    session.on("Page.domContentEventFired", () => {
      this.#isParsed ||= !this.signal.aborted;
    });
    session.on("Page.frameRequestedNavigation", (event) => {
      if (event.frameId === frameId && event.disposition === "currentTab") this.#leave(address, event);
    });
    session.on("Page.windowOpen", () => this.note("a pop-up was blocked"));
    page.on("popup", (popup) => void popup.close().catch(() => undefined));
    page.on("download", () => this.note("a download was blocked"));
    page.on("websocket", (socket) => this.note(`a WebSocket to ${nameOf(socket.url(), client)} was blocked`));
    page.on("requestfailed", (request) => {
      // What we refuse is "aborted". This is the browser's word for an answer that CORS keeps from the page.
      if (request.failure()?.errorText === "net::ERR_FAILED" && request.resourceType() !== "stylesheet")
        this.note(`${nameOf(request.url(), client)} is not shared with this origin (CORS)`);
    });
    onScriptError(page, (error) => {
      if (!this.signal.aborted && this.#errors.size < MAX_ERRORS) this.#errors.add(error);
    });
    page.on("crash", () => this.giveUp("it crashed its tab"));
    page.on("close", () => this.giveUp("its tab was closed"));
    page.on("dialog", (dialog) => {
      this.note(`a dialog (${dialog.type()}) was dismissed`);
      dialog.dismiss().catch(() => undefined);
    });
  }

  /** A shared worker's requests belong to no page, so we cannot answer them, and they fail. */
  async #watchSharedWorkers(): Promise<void> {
    const session = this.#session;
    const { targetInfo: own } = await session.send("Target.getTargetInfo");
    session.on("Target.targetCreated", ({ targetInfo }) => {
      if (targetInfo.browserContextId === own.browserContextId)
        this.note("a shared worker was kept off the network");
    });
    await session.send("Target.setDiscoverTargets", { discover: true, filter: [{ type: "shared_worker" }] });
  }

  /** No navigation is let through. The crawl follows a script's as it does a redirect, under its own rules. */
  #leave(address: string, { reason, url }: { reason: string; url: string }): void {
    // A refresh is read from the document, with or without a browser.
    if (this.signal.aborted || reason.endsWith("Refresh") || !/^https?:/.test(url)) return;
    const { client } = this.#options;
    if (reason.startsWith("formSubmission")) this.giveUp(`a form to ${nameOf(url, client)} was blocked`);
    else if (reason === "reload" || client.scope.key(url) === client.scope.key(address))
      this.giveUp("it reloads itself");
    else if (reason === "anchorClick")
      this.giveUp(`a script's click on a link to ${nameOf(url, client)} was blocked`);
    else {
      this.#leavesTo = url.replace(/#.*/s, "");
      if (!client.scope.local(url)) this.note(`a script sends it to ${nameOf(url, client)}, on another host`);
      this.#ending.abort();
    }
  }

  async #read(address: string): Promise<DomCapture | undefined> {
    const { client, timeoutMs } = this.#options;
    // A large page may take long to copy. One that met an obstacle may be stuck, so it gets less time.
    const limit = this.#obstacles.size > 0 ? Math.min(READ_MS, timeoutMs) : timeoutMs;
    const late = new AbortController();
    try {
      const dom = await Promise.race([
        captureDom(this.#session),
        sleep(limit, undefined, { signal: late.signal }),
      ]);
      if (!dom) throw new Error("a script keeps it busy");
      if (!client.scope.local(dom.address)) throw new Error(`a script has left ${address}`);
      return dom;
    } catch (error) {
      this.#obstacles.add(
        (error as Error).message.replace(/^cdpSession\.send: .*/s, "the browser failed on it"),
      );
      return undefined;
    } finally {
      late.abort();
    }
  }
}
