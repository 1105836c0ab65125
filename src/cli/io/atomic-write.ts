/**
 * Writes a file so that it holds the old text or the new, whatever fails: a full copy is renamed over it.
 *
 * `write-file-atomic` (7.0.1) does not do this job. It ignores a short write, so on a disk that fills up it
 * replaces the file with a cut copy, and reports success.
 */
import { randomUUID } from "node:crypto";
import { constants, fstatSync, type Stats } from "node:fs";
import { access, open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";

/** The file may be written, but not replaced: its folder is closed to us, or it is mounted into a container. */
const CANNOT_REPLACE = ["EACCES", "EPERM", "EROFS", "EBUSY"];

function statIfAny(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });
}

/** Follows symlinks, even to a file that does not exist yet. */
async function targetOf(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : targetOf(resolve(await realpath(dirname(path)), link));
}

/** `/dev/stdout` may stand for a regular file, which the shell holds open and we print to as well. */
function ownStreamFor({ dev, ino }: Stats): NodeJS.WriteStream | undefined {
  return [process.stdout, process.stderr].find(({ fd }) => {
    const own = fstatSync(fd);
    return ino !== 0 && own.ino === ino && own.dev === dev;
  });
}

/** Fails if the file exists, and leaves none if it cannot be written whole. It gets the mode and owner of `like`. */
export async function createFile(path: string, text: string, like?: Stats): Promise<void> {
  const file = await open(path, "wx", like?.mode);
  try {
    if (like) {
      // Only root may give a file away, and some file systems have no modes.
      await file.chown(like.uid, like.gid).catch(() => undefined);
      await file.chmod(like.mode).catch(() => undefined);
    }
    await file.writeFile(text);
    await file.sync();
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

async function renameOver(target: string, text: string, old: Stats | undefined): Promise<void> {
  const copy = join(dirname(target), `.edge-canonical-${randomUUID()}.tmp`);
  await createFile(copy, text, old);
  await rename(copy, target).finally(() => rm(copy, { force: true }));
}

/** A device or a pipe is simply written to. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const old = await statIfAny(path);
  if (!old) return renameOver(await targetOf(path), text, undefined);
  const stream = ownStreamFor(old);
  if (stream) return void stream.write(text);
  if (!old.isFile()) return writeFile(path, text);
  await access(path, constants.W_OK);
  await renameOver(await targetOf(path), text, old).catch((error: NodeJS.ErrnoException) => {
    if (!CANNOT_REPLACE.includes(error.code ?? "")) throw error;
    return writeFile(path, text);
  });
}

/** Throws what `replaceFile` would, and changes nothing. */
export async function tryWriting(path: string): Promise<void> {
  const old = await statIfAny(path);
  if (!old) {
    const target = await targetOf(path);
    await createFile(target, "");
    await rm(target);
  } else if (old.isFile() || old.isDirectory()) await writeFile(path, "", { flag: "a" });
  // To open and close a pipe would tell its reader that all has been written.
  else if (!ownStreamFor(old)) await access(path, constants.W_OK);
}
