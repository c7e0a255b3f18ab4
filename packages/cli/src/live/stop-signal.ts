const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Runs `work` with a controller that the first SIGINT or SIGTERM aborts. A second one ends the process at once. */
export async function untilStopped(work: (stop: AbortController) => Promise<void>): Promise<void> {
  const stop = new AbortController();
  function release(): void {
    for (const name of SIGNALS) process.off(name, release);
    stop.abort();
  }
  for (const name of SIGNALS) process.on(name, release);
  try {
    await work(stop);
  } finally {
    release();
  }
}
