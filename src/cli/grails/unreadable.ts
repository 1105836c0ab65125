/** Why a file cannot be read as Grails mappings. The message gives the fix, and the caller adds the file's name. */
export class Unreadable extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
