import { randomBytes } from 'node:crypto';
import { Socket } from 'node:net';
import type { MqttClient } from 'mqtt';
import { tlsOptions, withTlsAdvice } from '../json/tls';
import type { MqttConfig, Output } from './config';

const MAX_PAYLOAD_BYTES = 256 * 1024;
/** "Bad user name or password" and "not authorized", in MQTT 3.1.1 and 5. */
const LOGIN_REFUSED: unknown[] = [4, 5, 134, 135];

export interface Message {
  topic: string;
  payload: Buffer;
  retained: boolean;
}

/** A payload as JSON, or else as text. One that is too large to be a reading is not parsed. */
export function documentOf(payload: Buffer): unknown {
  if (payload.length > MAX_PAYLOAD_BYTES) return `${payload.length} bytes`;
  const text = payload.toString();
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/**
 * One clean session, which never reconnects. The agent opens a new one after a fault, so subscriptions always
 * follow from the config, and the library has no chance to send an old command again.
 */
export class Broker {
  /** Rejects, with the cause, when the session ends. */
  readonly lost: Promise<never>;

  static async open(config: MqttConfig, signal: AbortSignal): Promise<Broker> {
    const { connect } = await import('mqtt');
    signal.throwIfAborted();
    const { host, tls, port = tls ? 8883 : 1883, login } = config;
    const client = connect({
      host,
      port,
      protocol: tls ? 'mqtts' : 'mqtt',
      protocolVersion: config.protocol === '5' ? 5 : 4,
      // With a fixed id, a connection test would push the running instance off the broker.
      clientId: `labwatch${randomBytes(7).toString('hex')}`,
      clean: true,
      reconnectPeriod: 0,
      queueQoSZero: false,
      ...login,
      ...(tls && tlsOptions(tls)),
    });
    const broker = new Broker(client, `${host}:${port}`);
    signal.addEventListener('abort', () => broker.close());
    await broker.whileUp(new Promise((resolve) => client.once('connect', resolve)));
    return broker;
  }

  private constructor(
    private readonly client: MqttClient,
    address: string,
  ) {
    this.lost = new Promise((_resolve, reject) => {
      const broke = (error: Error & { code?: unknown }): void => {
        const refused = LOGIN_REFUSED.includes(error.code);
        reject(
          refused ? new Error('The broker refused the login. Check the username and password.') : withTlsAdvice(error),
        );
      };
      client.on('error', broke);
      // The library passes on only some of the socket's errors.
      client.stream.on('error', broke);
      client.on('close', () => reject(new Error(`The broker at ${address} closed the connection.`)));
    });
    this.lost.catch(() => this.close());
  }

  async subscribe(filters: string[], onMessage: (message: Message) => void): Promise<void> {
    this.client.on('message', (topic, payload, { retain }) => onMessage({ topic, payload, retained: retain }));
    const subscriptions = [...new Set(filters)].map((filter) =>
      this.client.subscribeAsync(filter, { qos: 1 }).catch((cause: unknown) => {
        throw new Error(`The broker did not allow the subscription to "${filter}".`, { cause });
      }),
    );
    await this.whileUp(Promise.all(subscriptions));
  }

  /** Resolves once the broker has dealt with all that was sent. Brokers must answer an unsubscribe, and it changes nothing. */
  async roundTrip(): Promise<void> {
    await this.whileUp(this.client.unsubscribeAsync(`labwatch/${this.client.options.clientId}`));
  }

  async publish({ topic, qos, retain }: Output, payload: string): Promise<void> {
    // On a dead line the command would wait in the system's buffer, and arrive when the cable is back.
    await this.roundTrip();
    await this.whileUp(this.client.publishAsync(topic, payload, { qos, retain }));
    if (qos === 0) await this.roundTrip();
  }

  close(): void {
    const { stream } = this.client;
    // A reset discards what the system has not yet delivered. Node offers it only for plain TCP.
    if (stream instanceof Socket && !('encrypted' in stream) && stream.readyState === 'open') stream.resetAndDestroy();
    this.client.end(true);
  }

  /** Racing against `lost` would leak one reaction for each poll. */
  private whileUp<Value>(work: Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const onClose = (): void => void this.lost.catch(reject);
      if (this.client.stream.destroyed) onClose();
      else this.client.once('close', onClose);
      void work.then(resolve, reject).finally(() => this.client.off('close', onClose));
    });
  }
}
