/** Progress on standard error: a bar on a terminal, and a line every few seconds elsewhere. */
import cliProgress from "cli-progress";

export interface Progress {
  update(done: number, total: number): void;
  stop(): void;
}

export function startProgress(label: string, total: number): Progress {
  const bar = new cliProgress.SingleBar({
    format: process.stderr.isTTY ? `${label} {bar} {value}/{total}` : `${label} {value}/{total}`,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    barsize: 24,
    stream: process.stderr,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 3000,
  });
  bar.start(total, 0);
  return {
    update(done, newTotal) {
      bar.setTotal(newTotal);
      bar.update(done);
    },
    stop: () => bar.stop(),
  };
}
