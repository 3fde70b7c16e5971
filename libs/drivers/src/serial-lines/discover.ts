import { type Candidate, pause } from '@labwatch/plugin-sdk';
import { MAX_CANDIDATES, nameMaker } from '../json/candidates';
import { quote } from '../wire/text';
import { LineChannel, type LinesConfig } from './config';
import { type FormatName, FORMATS } from './formats';
import { listen } from './listen';

const ENOUGH_LINES = 30;

interface Finding {
  format: FormatName;
  key: string;
  detail: string;
}

function findingsIn(line: string): Finding[] {
  for (const format of Object.keys(FORMATS) as FormatName[]) {
    const keys = FORMATS[format].keysIn(line).slice(0, MAX_CANDIDATES);
    const findings = keys.flatMap((key) => {
      const [value] = FORMATS[format].reader([key])(line);
      const usable = Number.isFinite(value) && LineChannel.shape.key.safeParse(key).success;
      return usable ? { format, key, detail: `${value} in ${quote(line)}` } : [];
    });
    if (findings.length > 0) return findings;
  }
  return [];
}

/** Listens for a while, and offers a channel for each value that has none yet. */
export async function discoverKeys(config: LinesConfig, signal: AbortSignal): Promise<Candidate[]> {
  const found = new Map<string, Finding>();
  const enough = new AbortController();
  let lines = 0;
  const port = await listen(config, {
    line(text): void {
      const findings = findingsIn(text);
      for (const finding of findings) found.set(finding.key, finding);
      if (findings.length > 0 && ++lines >= ENOUGH_LINES) enough.abort();
    },
    noise: () => undefined,
    broken: () => enough.abort(),
  });
  await pause(config.silence_seconds * 1000, AbortSignal.any([signal, enough.signal]));
  await port.close();

  for (const { key } of config.channels) found.delete(key);
  const nameFor = nameMaker(config.channels);
  return [...found.values()].slice(0, MAX_CANDIDATES).map(({ format, key, detail }) => {
    const label = format === 'columns' ? `Column ${key}` : key;
    return { label, detail, patch: { format, channels: [{ name: nameFor(label), key }] } };
  });
}
