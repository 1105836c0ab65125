/** Why a command could not run. The message, which gives the fix, is all that the user sees; the exit code is 2. */
export class CannotRun extends Error {}
