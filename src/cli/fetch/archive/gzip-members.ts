/**
 * A file of gzip members in a row, as a `.warc.gz` is. Each member states its own length in gzip's extra field
 * (RFC 1952, 2.3.1.1), which other tools pass over. So the file is indexed without unpacking it.
 */
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import { constants, gunzipSync, gzipSync } from "node:zlib";

export interface Member {
  offset: number;
  length: number;
}

/** A gzip header with no time, and one extra field named "EC". The four bytes of the length follow. */
const MAGIC = Buffer.from([0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 255, 8, 0, 0x45, 0x43, 4, 0]);
const HEADER_BYTES = MAGIC.length + 4;
/** The header that zlib writes. */
const PLAIN_HEADER_BYTES = 10;
/** Enough for a record's own fields, unless its URL is very long. */
const PEEK_BYTES = 1024;
const SEARCH_BYTES = 1024 * 1024;

export class GzipMembers {
  readonly #fd: number;
  /** When it was opened. */
  readonly #size: number;

  /** Creates the file, with this mode, if it is missing. */
  constructor(path: string, mode: number) {
    this.#fd = openSync(path, "a+", mode);
    this.#size = fstatSync(this.#fd).size;
  }

  /** Whether the file is empty, or starts as one of ours does. */
  get isOurs(): boolean {
    return this.#mayStartMember(0);
  }

  /** The members that are not cut. A damaged stretch between them is passed over. */
  *members(): Generator<Member> {
    for (let offset = 0; offset < this.#size; ) {
      const header = this.#bytesAt(offset, HEADER_BYTES);
      const isHeader = header.length === HEADER_BYTES && header.subarray(0, MAGIC.length).equals(MAGIC);
      const length = isHeader ? header.readUInt32LE(MAGIC.length) : 0;
      if (length > HEADER_BYTES && offset + length <= this.#size) {
        yield { offset, length };
        offset += length;
      } else offset = this.#nextHeader(offset + 1);
    }
  }

  /** Nothing, if the member is damaged. */
  read({ offset, length }: Member): Buffer | undefined {
    return this.#unpack(offset, length, constants.Z_FINISH);
  }

  /** The start of what `read` gives. */
  peek({ offset, length }: Member): Buffer | undefined {
    return this.#unpack(offset, Math.min(length, PEEK_BYTES), constants.Z_SYNC_FLUSH);
  }

  /** Removes a member that was cut after `last`. Other data there stays, such as a WARC that was joined on. */
  dropCutMember(last: Member | undefined): void {
    const end = last ? last.offset + last.length : 0;
    const isBeingWritten = fstatSync(this.#fd).size !== this.#size;
    if (end < this.#size && this.#mayStartMember(end) && !isBeingWritten) ftruncateSync(this.#fd, end);
  }

  /** One write in append mode, so the members of two runs never mix. If it fails, the file is as it was. */
  append(content: Buffer): void {
    const packed = gzipSync(content).subarray(PLAIN_HEADER_BYTES);
    const member = Buffer.concat([MAGIC, Buffer.alloc(4), packed]);
    member.writeUInt32LE(member.length, MAGIC.length);
    const written = writeSync(this.#fd, member);
    if (written === member.length) return;
    ftruncateSync(this.#fd, fstatSync(this.#fd).size - written);
    throw Object.assign(new Error("no space left"), { code: "ENOSPC" });
  }

  close(): void {
    closeSync(this.#fd);
  }

  #bytesAt(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.#fd, bytes, 0, length, offset));
  }

  /** Whether our header is there, as far as the file goes. */
  #mayStartMember(offset: number): boolean {
    const start = this.#bytesAt(offset, MAGIC.length);
    return start.equals(MAGIC.subarray(0, start.length));
  }

  #unpack(offset: number, length: number, finishFlush: number): Buffer | undefined {
    try {
      return gunzipSync(this.#bytesAt(offset, length), { finishFlush });
    } catch {
      return undefined;
    }
  }

  /** The end of the file, if there is none. */
  #nextHeader(from: number): number {
    for (let offset = from; offset < this.#size; offset += SEARCH_BYTES) {
      const found = this.#bytesAt(offset, SEARCH_BYTES + MAGIC.length).indexOf(MAGIC);
      if (found >= 0) return offset + found;
    }
    return this.#size;
  }
}
