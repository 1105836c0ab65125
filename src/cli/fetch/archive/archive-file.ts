/** An archive on disk: finds the records that it holds, and appends those of this run. */
import { statSync } from "node:fs";
import { CannotRun } from "../../io/cannot-run.ts";
import { fileError } from "../../io/files.ts";
import { warn } from "../../io/output.ts";
import type { Fetched } from "../http.ts";
import { GzipMembers, type Member } from "./gzip-members.ts";
import {
  type Facts,
  FORMAT,
  infoRecord,
  newRecordId,
  type RecordHead,
  readHead,
  readResponse,
  responseRecord,
} from "./warc.ts";

/** Pages behind a login are for their owner's eyes alone. */
const MODES = { private: 0o600, usual: 0o666 };

function notAnArchive(path: string): CannotRun {
  return new CannotRun(
    `--archive ${JSON.stringify(path)} is not an archive that edge-canonical made, and was left untouched. Name a new file, such as crawl.warc.gz.`,
  );
}

function open(path: string, mode: number): GzipMembers {
  try {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    if (isFile && path !== "-" && path !== "") return new GzipMembers(path, mode);
  } catch (error) {
    throw fileError("write", path, error);
  }
  throw notAnArchive(path);
}

export class ArchiveFile {
  readonly path: string;
  /** A sentence for the user, once a write has failed. */
  failure: string | undefined;
  readonly #members: GzipMembers;
  readonly #run = newRecordId();
  #hasInfo = false;
  #isClosed = false;

  /** Calls `onRecord` for each response, oldest first. A last record that is cut is removed. */
  constructor(path: string, isPrivate: boolean, onRecord: (head: RecordHead, member: Member) => void) {
    this.path = path;
    this.#members = open(path, isPrivate ? MODES.private : MODES.usual);
    try {
      this.#index(onRecord);
    } catch (error) {
      this.close();
      throw error instanceof CannotRun ? error : fileError("read", path, error);
    }
  }

  /** Nothing, if the record is damaged. */
  read(member: Member): ReturnType<typeof readResponse> | undefined {
    const bytes = this.#members.read(member);
    return bytes && readResponse(bytes);
  }

  /** A failure does not end the run, whose report is worth more than its archive. */
  append(url: string, facts: Facts, fetched: Fetched): void {
    if (this.failure || this.#isClosed) return;
    try {
      if (!this.#hasInfo) this.#members.append(infoRecord(this.#run));
      this.#hasInfo = true;
      this.#members.append(responseRecord({ url, run: this.#run, facts }, fetched));
    } catch (error) {
      this.failure = `${fileError("write", this.path, error).message} The run goes on, but its later answers are not archived.`;
      warn(this.failure);
    }
  }

  /** An answer that arrives after this is not saved. */
  close(): void {
    if (!this.#isClosed) this.#members.close();
    this.#isClosed = true;
  }

  #index(onRecord: (head: RecordHead, member: Member) => void): void {
    const members = this.#members;
    if (!members.isOurs) throw notAnArchive(this.path);
    let last: Member | undefined;
    for (const member of members.members()) {
      const head = readHead(members.peek(member)) ?? readHead(members.read(member));
      if (head && "url" in head) onRecord(head, member);
      else if (head && head.format > FORMAT)
        throw new CannotRun(
          `${this.path} was made by a later release of edge-canonical (format ${head.format}), and was left untouched. Upgrade, or name a new file.`,
        );
      last = member;
    }
    members.dropCutMember(last);
  }
}
