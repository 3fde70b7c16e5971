import { EventEmitter, once } from 'node:events';
import type { Connection, DriverContext, Readings } from '@labwatch/plugin-sdk';
import { picker, toNumber } from '../json/path';
import { fromRaw, toRaw } from '../wire/point';
import { Broker, documentOf, type Message } from './broker';
import type { MqttConfig, Output } from './config';
import { matches } from './topics';

const STATE_WAIT_MS = 2000;

function payloadOf(output: Output, value: number): string {
  const raw = toRaw(output, value);
  return output.payload
    .replaceAll('{value}', String(raw))
    .replaceAll('{on_off}', raw ? 'on' : 'off')
    .replaceAll('{ON_OFF}', raw ? 'ON' : 'OFF')
    .replaceAll('{true_false}', String(raw !== 0));
}

export async function connect({ config, signal, emit, fail }: DriverContext<MqttConfig>): Promise<Connection> {
  const sources = [
    ...config.inputs.map((point) => ({ point, filter: point.topic, isState: false })),
    ...config.outputs.flatMap((point) =>
      point.state_topic ? { point, filter: point.state_topic, isState: true } : [],
    ),
  ].map((source) => ({ ...source, pick: picker(source.point.path) }));
  /** By channel id, until that channel's next good message. Reconnecting would cost the other devices their samples. */
  const problems = new Map<string, string>();
  const states = new EventEmitter<Record<string, [number]>>();
  let readBack: Readings = {};

  function receive({ topic, payload, retained }: Message): void {
    // An empty message only clears a retained one.
    if (payload.length === 0) return;
    const document = documentOf(payload);
    const readings: [string, number][] = [];
    for (const { point, filter, isState, pick } of sources) {
      if (!matches(filter, topic) || (retained && !isState && !config.record_retained)) continue;
      const sent = pick(document);
      // Devices send several kinds of object on one topic, and null for a sensor that has nothing to say.
      if (sent === null || (sent === undefined && typeof document === 'object')) continue;
      const raw = toNumber(sent);
      const value = raw === undefined ? undefined : fromRaw(point, raw);
      if (value === undefined) {
        const excerpt = JSON.stringify(payload.toString('utf8', 0, 60));
        problems.set(point.name, `The message on "${topic}" holds no number for ${point.name}. It begins ${excerpt}.`);
        continue;
      }
      problems.delete(point.name);
      readings.push([point.name, value]);
      if (isState) states.emit(`state ${point.name}`, value);
    }
    if (readings.length > 0) emit(Object.fromEntries(readings));
  }

  /** The state that the device reports in the time given. An older report may still be on its way, so it waits for `wanted`. */
  async function stateOf(id: string, wanted: number, until: AbortSignal): Promise<number | undefined> {
    let state: number | undefined;
    const note = (value: number): void => {
      state = value;
      if (value === wanted) states.emit(`reached ${id}`, value);
    };
    states.on(`state ${id}`, note);
    await once(states, `reached ${id}`, { signal: until }).catch(() => undefined);
    states.off(`state ${id}`, note);
    return state;
  }

  const broker = await Broker.open(config, signal);
  let closed = false;
  broker.lost.catch((error: unknown) => closed || fail(error));
  await broker.subscribe(
    sources.map(({ filter }) => filter),
    receive,
  );

  return {
    async read(): Promise<Readings> {
      await broker.roundTrip();
      const readings = readBack;
      readBack = {};
      return readings;
    },
    async write(id, value): Promise<void> {
      const output = config.outputs.find((each) => each.name === id);
      if (!output) throw new Error(`There is no output "${id}".`);
      const state = output.state_topic ? stateOf(id, value, AbortSignal.timeout(STATE_WAIT_MS)) : undefined;
      await broker.publish(output, payloadOf(output, value));
      readBack = { [id]: await state };
    },
    problem: (): string | undefined => [...problems.values()].at(0),
    close(): void {
      closed = true;
      broker.close();
    },
  };
}
