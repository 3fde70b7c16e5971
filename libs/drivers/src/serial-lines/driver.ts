import { type Connection, defineDriver, pause, type Readings } from '@labwatch/plugin-sdk';
import { MAX_WAIT_MS, nameOf } from '../wire/address';
import { channelOf, fromRaw } from '../wire/point';
import { quote } from '../wire/text';
import { LinesConfig } from './config';
import { discoverKeys } from './discover';
import { FORMATS } from './formats';
import { listen } from './listen';

function explainSilence({ connection, silence_seconds }: LinesConfig, instead?: string): Error {
  const port = nameOf(connection);
  return new Error(
    instead
      ? `${port} gave no reading for ${silence_seconds} s. It sent ${instead}. Check the baud rate, format and keys.`
      : `${port} was silent for ${silence_seconds} s. Check that the device is running and connected.`,
  );
}

export default defineDriver({
  id: 'serial-lines',
  name: 'Serial Lines',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Lines of numbers, name:value pairs or JSON, as an Arduino prints them.',
  config: LinesConfig,
  channels: ({ channels }) => channels.map((channel) => channelOf(channel, false)),
  discover: discoverKeys,
  async connect({ config, signal, emit, fail }): Promise<Connection> {
    const { channels } = config;
    const valuesIn = FORMATS[config.format].reader(channels.map(({ key }) => key));
    /** Aborted by the first reading or fault. */
    const settled = new AbortController();
    let watchdog: NodeJS.Timeout | undefined = undefined;
    let instead: string | undefined;
    let fault: Error | undefined;
    let hasRead = false;

    function broken(error: Error): void {
      if (fault) return;
      fault = error;
      settled.abort();
      fail(error);
    }

    const port = await listen(config, {
      line(text): void {
        if (fault) return;
        const values = valuesIn(text);
        // Banners and debug output are normal between readings.
        if (channels.length > 0 && values.every((value) => value === undefined)) return void (instead = quote(text));
        instead = undefined;
        hasRead = true;
        watchdog?.refresh();
        emit(Object.fromEntries(channels.map((channel, at) => [channel.name, fromRaw(channel, values[at] ?? NaN)])));
        settled.abort();
      },
      noise: (what) => (instead = what),
      broken,
    });
    watchdog = setTimeout(() => broken(explainSilence(config, instead)), config.silence_seconds * 1000);

    // Connecting and the first poll both wait for a reading, as a board restarts when its port is opened.
    const awaitReading = (): Promise<void> => pause(MAX_WAIT_MS, AbortSignal.any([signal, settled.signal]));
    await awaitReading();
    return {
      async read(): Promise<Readings> {
        await awaitReading();
        settled.abort();
        if (fault) throw fault;
        return {};
      },
      problem: () => (hasRead ? undefined : `${nameOf(config.connection)} has given no reading yet.`),
      close(): Promise<void> {
        fault ??= new Error('The connection is closed.');
        clearTimeout(watchdog);
        return port.close();
      },
    };
  },
});
