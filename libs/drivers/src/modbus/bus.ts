import { EventEmitter } from 'node:events';
import { realpathSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { pause } from '@labwatch/plugin-sdk';
import type ModbusRTU from 'modbus-serial';
import { nameOf } from '../wire/address';
import { type Line, type LineListener, openLine } from '../wire/line';
import type { ModbusConfig } from './config';
import { garbage, refusal, silence, UnitFault } from './faults';
import { type Framed, frameRtu, frameTcp } from './framing';

type Settings = ModbusConfig['connection'];

export interface Request<Result> {
  unit: number;
  timeoutMs: number;
  /** A request that is still waiting for its turn when this aborts is never sent. */
  signal: AbortSignal;
  /** Makes one call. */
  send: (client: ModbusRTU) => Promise<Result>;
}

/** Room for a few replies of the largest size. More than that is noise. */
const MAX_RECEIVED_BYTES = 2048;

/** A short timeout for replies, as in a scan, is too short for a name lookup and a handshake. */
const MIN_CONNECT_MS = 2000;

const buses = new Set<Bus>();

/** The same for two names of one serial port, such as /dev/ttyUSB0 and its link under /dev/serial. */
function placeOf(settings: Settings): string {
  if (settings.type !== 'rtu') return nameOf(settings).toLowerCase();
  try {
    return realpathSync(settings.path);
  } catch {
    return settings.path;
  }
}

const modeOf = (settings: Settings): string => JSON.stringify({ ...settings, path: null, host: null });

/**
 * One serial port or socket, shared by every instance that names it. Requests take turns, and a line that broke
 * is opened again by the next one, so a unit that is down costs its neighbours only time.
 */
export class Bus {
  private users = 0;
  private line?: Line;
  private listener?: LineListener;
  private queue: Promise<unknown> = Promise.resolve();
  private transaction = 0;
  /** Until when a unit's late reply is waited out. RTU has no transaction ids to recognise it by. */
  private readonly lateUntil = new Map<number, number>();

  private constructor(private settings: Settings) {}

  static join(settings: Settings): Bus {
    const bus = [...buses].find((open) => placeOf(open.settings) === placeOf(settings)) ?? new Bus(settings);
    if (bus.users === 0) bus.settings = settings;
    else if (modeOf(bus.settings) !== modeOf(settings)) {
      throw new Error(`A running instance uses ${nameOf(settings)} with other connection settings. They must agree.`);
    }
    bus.users++;
    buses.add(bus);
    return bus;
  }

  async leave(): Promise<void> {
    if (--this.users > 0) return;
    await this.inTurn(() => this.hangUp());
    // Stays listed meanwhile, as an instance that reconnects still has to wait out a late reply.
    const lateMs = Math.max(0, ...[...this.lateUntil.values()].map((until) => until - performance.now()));
    setTimeout(
      () => this.users === 0 && void this.inTurn(() => this.users === 0 && buses.delete(this)),
      lateMs,
    ).unref();
  }

  async request<Result>(request: Request<Result>): Promise<Result> {
    const { unit, timeoutMs, signal } = request;
    const lateMs = (this.lateUntil.get(unit) ?? 0) - performance.now();
    if (lateMs > 0) await pause(lateMs, signal);
    const { default: Client } = await import('modbus-serial');
    return this.inTurn(async () => {
      signal.throwIfAborted();
      const line = (this.line ??= await this.open(Math.max(timeoutMs, MIN_CONNECT_MS)));
      // RTU frames are told apart by a silence of 3.5 characters, each of 11 bits.
      if (this.settings.type === 'rtu') await delay(1 + Math.ceil(38_500 / this.settings.baud_rate));
      signal.throwIfAborted();
      try {
        return await this.exchange(Client, line, request);
      } catch (error) {
        if (error instanceof UnitFault && error.exception !== undefined) throw error;
        if (this.settings.type !== 'tcp') this.lateUntil.set(unit, performance.now() + timeoutMs);
        // A socket may be half open, which only a new one shows. Reopening a serial port would reset some boards.
        if (this.settings.type !== 'rtu') await this.hangUp();
        throw error;
      }
    });
  }

  private inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async open(timeoutMs: number): Promise<Line> {
    const line = await openLine(this.settings, timeoutMs, {
      data: (chunk) => this.listener?.data(chunk),
      broken: (error) => {
        if (this.line !== line) return;
        this.listener?.broken(error);
        void this.hangUp();
      },
    });
    return line;
  }

  private async hangUp(): Promise<void> {
    const { line } = this;
    this.line = undefined;
    await line?.close();
  }

  private frame(request: Buffer): Framed {
    return this.settings.type === 'tcp' ? frameTcp(request, ++this.transaction) : frameRtu(request);
  }

  /** The time that bytes spend on a serial line does not count against the timeout: 255 take 2.3 s at 1200 baud. */
  private wireMs(bytes: number): number {
    return this.settings.type === 'rtu' ? (11_000 * bytes) / this.settings.baud_rate : 0;
  }

  private exchange<Result>(Client: typeof ModbusRTU, line: Line, request: Request<Result>): Promise<Result> {
    const { unit, timeoutMs, send } = request;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Result>((resolve, reject) => {
      const write = (message: Buffer): void => {
        const framed = this.frame(message);
        let received = Buffer.alloc(0);
        const expire = (): void => reject(received.length > 0 ? garbage() : silence(timeoutMs));
        const deadline = performance.now() + timeoutMs + this.wireMs(message.length);
        timer = setTimeout(expire, deadline - performance.now());
        this.listener = {
          broken: reject,
          data: (chunk): void => {
            received = Buffer.concat([received, chunk]);
            const reply = framed.findReply(received);
            if (reply) return void port.emit('data', reply);
            if (received.length > MAX_RECEIVED_BYTES) return expire();
            clearTimeout(timer);
            timer = setTimeout(expire, Math.max(0, deadline + this.wireMs(received.length) - performance.now()));
          },
        };
        void line.write(framed.bytes);
      };
      const port = Object.assign(new EventEmitter(), { isOpen: true, open: (done: () => void) => done(), write });
      const client = new Client(port);
      client.open(() => undefined);
      client.setID(unit);
      send(client).then(resolve, ({ modbusCode }: { modbusCode?: number }) =>
        reject(modbusCode === undefined ? garbage() : refusal(modbusCode)),
      );
    }).finally(() => {
      clearTimeout(timer);
      this.listener = undefined;
    });
  }
}
