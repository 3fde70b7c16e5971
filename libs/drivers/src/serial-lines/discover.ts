import { type Candidate, pause } from '@labwatch/plugin-sdk';
import { quote } from '../wire/text';
import { LineChannel, type LinesConfig } from './config';
import { type FormatName, FORMATS } from './formats';
import { listen } from './listen';

const ENOUGH_LINES = 30;
const MAX_CANDIDATES = 200;

function candidatesIn(line: string): Candidate[] {
  for (const format of Object.keys(FORMATS) as FormatName[]) {
    const keys = FORMATS[format].keysIn(line).slice(0, MAX_CANDIDATES);
    const candidates = keys.flatMap((key) => {
      const channel = { name: format === 'columns' ? `Column ${key}` : key, key };
      const [value] = FORMATS[format].reader([key])(line);
      if (!Number.isFinite(value) || !LineChannel.safeParse(channel).success) return [];
      return { label: channel.name, detail: `${value} in ${quote(line)}`, patch: { format, channels: [channel] } };
    });
    if (candidates.length > 0) return candidates;
  }
  return [];
}

/** Listens for a while, and offers a channel for each value that has none yet. */
export async function discoverKeys(config: LinesConfig, signal: AbortSignal): Promise<Candidate[]> {
  const found = new Map<string, Candidate>();
  const enough = new AbortController();
  let lines = 0;
  const port = await listen(config, {
    line(text): void {
      const candidates = candidatesIn(text);
      for (const candidate of candidates) found.set(candidate.label, candidate);
      if (candidates.length > 0 && ++lines >= ENOUGH_LINES) enough.abort();
    },
    noise: () => undefined,
    broken: () => enough.abort(),
  });
  await pause(config.silence_seconds * 1000, AbortSignal.any([signal, enough.signal]));
  await port.close();
  for (const { name, key } of config.channels) for (const label of [name, key, `Column ${key}`]) found.delete(label);
  return [...found.values()].slice(0, MAX_CANDIDATES);
}
