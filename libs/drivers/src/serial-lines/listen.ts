import { MAX_WAIT_MS } from '../wire/address';
import { type Line, openLine } from '../wire/line';
import { lineSplitter, MAX_LINE_BYTES } from '../wire/text';
import type { LinesConfig } from './config';
import { isNoise } from './formats';

interface Listener {
  line(text: string): void;
  /** Gets a description of what came in place of a line. */
  noise(what: string): void;
  broken(error: Error): void;
}

/** Opens the port and gives its whole lines of text. */
export function listen({ connection }: LinesConfig, listener: Listener): Promise<Line> {
  // The port may have opened in the middle of a line, which would turn 123.4 into 3.4.
  let isFirst = true;
  const split = lineSplitter(
    (text) => {
      if (isNoise(text)) listener.noise('bytes that are not text');
      else if (text !== '' && !isFirst) listener.line(text);
      isFirst = false;
    },
    () => {
      isFirst = false;
      listener.noise(`over ${MAX_LINE_BYTES} bytes without a line ending`);
    },
  );
  return openLine(connection, MAX_WAIT_MS, {
    data(chunk): void {
      if (isFirst) listener.noise('no whole line');
      split(chunk);
    },
    broken: (error) => listener.broken(error),
  });
}
