/** A reason not to start that the user can act on. Its message is the one sentence printed before exit code 1. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

/** An error's own words, fit to end a sentence. A refused connection to several addresses has only a code. */
export function reasonOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return (message || code || String(error)).replace(/\s+/g, ' ').replace(/[. ]+$/, '');
}
