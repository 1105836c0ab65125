/**
 * Under `--preview --render`: finds the pages that work without the Worker, and not behind it.
 * A page is rendered both ways if it is the first of its URL template, or if something about it looks wrong.
 */
import { entryOf } from "../../resolve/maps.ts";
import type { Page } from "../page/page.ts";
import { templateOf } from "../url/template.ts";

export interface Subject {
  /** The Worker's page before its scripts ran, and after. */
  asSent: Page;
  behindWorker: Page;
  render(side: Side): Promise<Page>;
}

type Side = "bare" | "worker";

/** What the pages of one URL template have shown so far. */
interface Template {
  /** The comparison of its first page, for which the others wait. */
  first?: Promise<unknown>;
  /** The errors that its pages throw without the Worker, as `kindOf` gives them. */
  bareErrors: Set<string>;
  fewestBareWords: number;
  isBroken: boolean;
}

/**
 * A fault counts if it shows in all three renderings behind the Worker and in none of three without it.
 * The order is uneven, so that a server which fails every second or third call is not taken for the Worker.
 */
const FURTHER_RENDERINGS: Side[] = ["bare", "bare", "worker", "worker", "bare"];
/** A page that prints its own canonical URL changes a few words behind the Worker. This many are a paragraph. */
const MIN_LOST_WORDS = 20;

/** Messages hold ids, times and positions that differ with each load. */
function kindOf(error: string): string {
  return error.replace(/\w*\d\w*/g, "0");
}

/** The browser may have failed on it, or a script may have left for another page. */
function wasRead({ sent }: Page): boolean {
  return sent !== undefined;
}

function wordsOf(rendered: Page): number[] {
  return wasRead(rendered) ? [...(rendered.content?.words ?? [])] : [];
}

/** Takes the words of each rendering. A word is lost if it is in all of `had`, and in none of `has`. */
function losesContent(had: readonly Iterable<number>[], has: readonly number[][]): boolean {
  const [first = [], ...others] = had.map((words) => new Set(words));
  const lasting = [...first].filter((word) => others.every((words) => words.has(word)));
  const remaining = new Set(has.flat());
  const lost = lasting.filter((word) => !remaining.has(word)).length;
  return lost >= MIN_LOST_WORDS || lost > lasting.length / 2;
}

function newErrors([first, ...others]: readonly Page[], { bareErrors }: Template): string[] {
  const isNew = (kind: string): boolean =>
    !bareErrors.has(kind) && others.every(({ scriptErrors }) => scriptErrors?.map(kindOf).includes(kind));
  return first?.scriptErrors?.filter((error) => isNew(kindOf(error))) ?? [];
}

function looksWrong({ asSent, behindWorker }: Subject, template: Template): boolean {
  const words = wordsOf(behindWorker);
  return (
    template.isBroken ||
    newErrors([behindWorker], template).length > 0 ||
    words.length < template.fewestBareWords ||
    // A shell is expected to lose its "Loading…" text.
    (!asSent.shell && losesContent([asSent.content?.words ?? []], [words]))
  );
}

async function compare({ behindWorker, render }: Subject, template: Template): Promise<Page["breakage"]> {
  const seen: Record<Side, Page[]> = { bare: [], worker: [behindWorker] };
  let breakage: Page["breakage"];
  for (const side of FURTHER_RENDERINGS) {
    const rendering = await render(side);
    seen[side].push(rendering);
    if (side === "bare") {
      for (const error of rendering.scriptErrors ?? []) template.bareErrors.add(kindOf(error));
      // It has not been seen to work without the Worker.
      if (!wasRead(rendering)) return undefined;
      template.fewestBareWords = Math.min(template.fewestBareWords, wordsOf(rendering).length);
    }
    breakage = {
      errors: newErrors(seen.worker, template),
      losesContent: losesContent(seen.bare.map(wordsOf), seen.worker.map(wordsOf)),
    };
    if (breakage.errors.length === 0 && !breakage.losesContent) return undefined;
    // The fault was confirmed on another page of the template, so one rendering of this page is enough.
    if (template.isBroken) break;
  }
  template.isBroken = true;
  return breakage;
}

export class BreakageFinder {
  readonly #templates = new Map<string, Template>();

  async find(subject: Subject): Promise<Page["breakage"]> {
    const template = entryOf(
      this.#templates,
      templateOf(subject.asSent.url),
      (): Template => ({ bareErrors: new Set(), fewestBareWords: Number.POSITIVE_INFINITY, isBroken: false }),
    );
    if (template.first) {
      await template.first;
      return looksWrong(subject, template) ? compare(subject, template) : undefined;
    }
    const comparing = compare(subject, template);
    template.first = comparing;
    return comparing;
  }
}
