/** A fault in one line. Thrown for up to every line of a body, so it skips the costly stack trace. */
export function lineError(message: string): SyntaxError {
  return Object.assign(Object.create(SyntaxError.prototype) as SyntaxError, { message });
}

export const quoted = (text: string): string => JSON.stringify(Buffer.from(text.slice(0, 40), 'latin1').toString());
