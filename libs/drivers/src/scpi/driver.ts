import { type Connection, defineDriver, type Readings } from '@labwatch/plugin-sdk';
import { channelOf, fromRaw, toRaw } from '../wire/point';
import { quote } from '../wire/text';
import { PLACEHOLDER, ScpiConfig } from './config';
import { Instrument } from './instrument';
import { parseReply } from './reply';

export default defineDriver({
  id: 'scpi',
  name: 'SCPI Instrument',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'A multimeter, power supply or other instrument that speaks SCPI, over TCP or a serial port.',
  config: ScpiConfig,
  channels: ({ channels }) => channels.map((channel) => channelOf(channel, channel.set !== undefined)),
  async connect({ config, signal, fail }): Promise<Connection> {
    const instrument = new Instrument(config, fail);
    try {
      await instrument.open(signal);
    } catch (error) {
      await instrument.close();
      throw error;
    }
    return {
      async read(): Promise<Readings> {
        const replies = new Map<string, string>();
        const readings = new Map<string, number | undefined>();
        for (const channel of config.channels) {
          const { name, query, field } = channel;
          if (!query) continue;
          const reply = replies.get(query) ?? (await instrument.query(query));
          replies.set(query, reply);
          const raw = parseReply(reply).at(field - 1);
          if (raw === undefined)
            throw new Error(`The reply to ${query} has no number in field ${field}: ${quote(reply)}.`);
          readings.set(name, fromRaw(channel, raw));
        }
        // Without any query, a pulled cable would go unnoticed until the next command.
        if (replies.size === 0 && config.identify) await instrument.identify();
        return Object.fromEntries(readings);
      },
      async write(channelId, value): Promise<void> {
        const channel = config.channels.find(({ name }) => name === channelId);
        if (!channel?.set) throw new Error(`There is no output "${channelId}".`);
        await instrument.command(channel.set.replaceAll(PLACEHOLDER, String(toRaw(channel, value))));
      },
      close: () => instrument.close(),
    };
  },
});
