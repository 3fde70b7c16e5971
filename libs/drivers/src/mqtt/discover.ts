import { type Candidate, pause } from '@labwatch/plugin-sdk';
import { numbersIn } from '../json/path';
import { nameMaker, MAX_CANDIDATES } from '../json/candidates';
import { Broker, documentOf } from './broker';
import type { MqttConfig } from './config';
import { Topic } from './topics';

const LISTEN_MS = 10_000;

/** Listens for numbers that the config does not read yet. */
export async function discover(config: MqttConfig, signal: AbortSignal): Promise<Candidate[]> {
  const { inputs, outputs } = config;
  const keyOf = (topic: string | undefined, path: string): string => JSON.stringify([topic, path]);
  const seen = new Set([
    ...inputs.map(({ topic, path }) => keyOf(topic, path)),
    ...outputs.map(({ state_topic, path }) => keyOf(state_topic, path)),
  ]);
  const newName = nameMaker([...inputs, ...outputs]);
  const found: Candidate[] = [];

  const broker = await Broker.open(config, signal);
  try {
    await broker.subscribe([config.discovery_filter], ({ topic, payload, retained }) => {
      if (!Topic.safeParse(topic).success || outputs.some((output) => output.topic === topic)) return;
      for (const { path, value } of numbersIn(documentOf(payload))) {
        if (found.length === MAX_CANDIDATES) return;
        if (seen.has(keyOf(topic, path))) continue;
        seen.add(keyOf(topic, path));
        const label = path ? `${topic} → ${path}` : topic;
        const detail = `${value}${retained ? ' (retained)' : ''}`;
        found.push({ label, detail, patch: { inputs: [{ name: newName(`${topic} ${path}`), topic, path }] } });
      }
    });
    await Promise.race([pause(LISTEN_MS, signal), broker.lost]);
  } finally {
    broker.close();
  }
  return found.sort((a, b) => a.label.localeCompare(b.label));
}
