export const MAX_LINE_BYTES = 4096;

/** A decimal number, as the source of a regular expression. `Number` alone would also take "" and "0x1F". */
export const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;

/** Cuts bytes into lines at CR or LF. A line that is too long is reported once and skipped to its end. */
export function lineSplitter(onLine: (line: string) => void, onTooLong: () => void): (chunk: Buffer) => void {
  // Latin-1 maps bytes to characters one to one, so a chunk may end inside a UTF-8 character.
  let pending: string | undefined = '';
  return (chunk) => {
    for (const [index, part] of chunk
      .toString('latin1')
      .split(/[\r\n]/)
      .entries()) {
      if (index > 0) {
        if (pending !== undefined) onLine(Buffer.from(pending, 'latin1').toString().trim());
        pending = '';
      }
      if (pending === undefined) continue;
      pending += part;
      if (pending.length <= MAX_LINE_BYTES) continue;
      pending = undefined;
      onTooLong();
    }
  };
}

/** The start of what a device sent, fit for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
