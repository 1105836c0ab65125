/** What ends a head before its own end tag, so that later links land in the body. */
import { parseTree } from "./document.ts";

export interface EarlyEnd {
  line: number;
  /** The start of the markup or text that ended the head. */
  by: string;
  /** Only a client without scripting sees the head end there. */
  withoutScripting: boolean;
}

/** How much of the markup a message quotes. */
const MAX_QUOTED = 120;

/** What opened the body before the page's own `</head>` or `<body>`, if anything did. */
function earlyEndIn(text: string, scriptingEnabled: boolean): EarlyEnd | undefined {
  const { body } = parseTree(text, { scriptingEnabled, sourceCodeLocationInfo: true });
  const first = body.sourceCodeLocation ? undefined : body.childNodes[0]?.sourceCodeLocation;
  if (!first || !/<\/head[\s>]|<body[\s>]/i.test(text.slice(first.startOffset))) return undefined;
  const by =
    /^(?:<[^>]*>?|[^<]*)/.exec(text.slice(first.startOffset, first.startOffset + MAX_QUOTED))?.[0].trim() ??
    "";
  return { line: first.startLine, by, withoutScripting: !scriptingEnabled };
}

export function findEarlyEnd(text: string): EarlyEnd | null {
  return earlyEndIn(text, true) ?? earlyEndIn(text, false) ?? null;
}
