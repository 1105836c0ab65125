/**
 * The two kinds of WARC 1.1 record (ISO 28500) that an archive holds. Later releases must go on reading them.
 *
 * `warcio` only checks these files, in the tests. It would add over 20 packages, and its API is asynchronous,
 * while each record here is one synchronous write, so that records never mix.
 */
import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import * as v from "valibot";
import { VERSION } from "../../io/version.ts";
import { type Fetched, TRANSFER_HEADER } from "../http.ts";

/** Raise it only for a change that would make an earlier release misread the file. */
export const FORMAT = 1;

/** What a response record says in its `Edge-Canonical` field, as JSON. */
const FACTS = v.object({
  /** A hash of `--header`, and of a login in the URL. */
  user: v.optional(v.string()),
  /** A hash of the headers that this request alone had, such as a script's. */
  variant: v.optional(v.string()),
  /** The `X-Forwarded-*` headers of a preview. */
  forwarded: v.optional(v.string()),
  /** The run sent `Canonical-Original`. */
  original: v.optional(v.boolean()),
  /** What the answer shows of a deployed Worker. */
  worker: v.optional(v.picklist(["present", "absent"])),
  /** Why the body is not whole. */
  body: v.optional(v.picklist(["unread", "over-limit", "cut-short"])),
  /** It is kept for other tools, and never used again. */
  failed: v.optional(v.boolean()),
  /** It set a cookie that no earlier answer had set. */
  startsSession: v.optional(v.boolean()),
  /** The names of the cookies without which the site turned the crawler away. */
  gate: v.optional(v.array(v.string())),
});
export type Facts = v.InferOutput<typeof FACTS>;

export interface RecordHead {
  url: string;
  /** The id of the `warcinfo` record of the run that fetched it. */
  run: string;
  time: number;
  facts: Facts;
}

type Field = [name: string, value: string];

const BLANK_LINE = "\r\n\r\n";

function linesOf(fields: readonly Field[]): string {
  return fields.map(([name, value]) => `${name}: ${value}\r\n`).join("");
}

/** The fields below a block's first line, and where they end. Nothing, if they do not end within `bytes`. */
function fieldsIn(bytes: Buffer, encoding: "utf8" | "latin1"): { fields: Field[]; end: number } | undefined {
  const end = bytes.indexOf(BLANK_LINE);
  if (end < 0) return undefined;
  const lines = bytes.toString(encoding, 0, end).split("\r\n").slice(1);
  const fields = lines.map((line): Field => {
    const colon = line.indexOf(":");
    return [line.slice(0, colon), line.slice(colon + 2)];
  });
  return { fields, end: end + BLANK_LINE.length };
}

export function newRecordId(): string {
  return `<urn:uuid:${randomUUID()}>`;
}

function record(type: string, id: string, fields: readonly Field[], block: Buffer): Buffer {
  const head = linesOf([
    ["WARC-Type", type],
    ["WARC-Record-ID", id],
    ["WARC-Date", new Date().toISOString()],
    ...fields,
    ["Content-Length", `${block.length}`],
  ]);
  return Buffer.concat([Buffer.from(`WARC/1.1\r\n${head}\r\n`), block, Buffer.from(BLANK_LINE)]);
}

/** Stands before the responses of one run. */
export function infoRecord(run: string): Buffer {
  const about = linesOf([
    ["software", `edge-canonical/${VERSION}`],
    ["format", "WARC File Format 1.1"],
  ]);
  const fields: Field[] = [
    ["Edge-Canonical-Format", `${FORMAT}`],
    ["Content-Type", "application/warc-fields"],
  ];
  return record("warcinfo", run, fields, Buffer.from(about));
}

/** The body is stored decoded, under headers that say so. */
export function responseRecord({ url, run, facts }: Omit<RecordHead, "time">, fetched: Fetched): Buffer {
  const { status, body } = fetched;
  const headers = [...fetched.headers].filter(([name]) => !TRANSFER_HEADER.test(name));
  const lines = linesOf([...headers, ["content-length", `${body.length}`]]);
  const head = Buffer.from(`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ""}\r\n${lines}\r\n`, "latin1");
  const fields: Field[] = [
    ["WARC-Target-URI", url],
    ["WARC-Warcinfo-ID", run],
    ["Edge-Canonical", JSON.stringify(facts)],
    ["Content-Type", "application/http; msgtype=response"],
  ];
  if (facts.body) fields.push(["WARC-Truncated", facts.body === "over-limit" ? "length" : "unspecified"]);
  return record("response", newRecordId(), fields, Buffer.concat([head, body]));
}

function parseFacts(json = ""): Facts | undefined {
  try {
    return v.parse(FACTS, JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** Takes a record or its start. Nothing, if that is too short, or is neither kind of record. */
export function readHead(bytes: Buffer | undefined): RecordHead | { format: number } | undefined {
  const fields = new Map(bytes && fieldsIn(bytes, "utf8")?.fields);
  const format = fields.get("Edge-Canonical-Format");
  if (format) return { format: Number(format) };
  const [url, run] = [fields.get("WARC-Target-URI"), fields.get("WARC-Warcinfo-ID")];
  const time = Date.parse(fields.get("WARC-Date") ?? "");
  const facts = parseFacts(fields.get("Edge-Canonical"));
  return url && run && time && facts ? { url, run, time, facts } : undefined;
}

/** Takes a whole response record. */
export function readResponse(bytes: Buffer): Pick<Fetched, "status" | "headers" | "body"> {
  const block = bytes.subarray(bytes.indexOf(BLANK_LINE) + BLANK_LINE.length, -BLANK_LINE.length);
  const { fields = [], end } = fieldsIn(block, "latin1") ?? {};
  return {
    status: Number(block.toString("latin1", 0, block.indexOf("\r\n")).split(" ")[1]),
    headers: new Headers(fields.filter(([name]) => !TRANSFER_HEADER.test(name))),
    body: block.subarray(end),
  };
}
