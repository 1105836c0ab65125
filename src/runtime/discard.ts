/** Lets go of a stream that nobody will read, so that its connection closes. A failure to do so harms no one. */
export function discard(stream: { cancel(): Promise<void> } | null | undefined): void {
  stream?.cancel().catch(() => undefined);
}
