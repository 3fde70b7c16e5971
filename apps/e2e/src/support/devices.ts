import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Driver, Readings } from '@labwatch/plugin-sdk';
import { afterAll, onTestFinished } from 'vitest';
import { freePort } from './ports';
import { describeWith } from './programs';

/** Debian's own, as another Python on PATH does not see Debian's packages. */
const PYTHON = '/usr/bin/python3';

export const describeWithSocat = describeWith('socat', 'apt install socat');

export function describeWithPymodbus(name: string, suite: () => void) {
  const installed = spawnSync(PYTHON, ['-c', 'import pymodbus, serial_asyncio']).status === 0;
  describeWith(installed ? PYTHON : undefined, 'apt install python3-pymodbus python3-serial-asyncio')(name, suite);
}

/** Starts stand-ins for devices on loopback and on pseudo-terminals, and ends them after the file's tests. */
export function useDevices() {
  const cleanups: (() => unknown)[] = [];
  afterAll(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  });

  async function run(program: string, args: string[], ready: string) {
    const child = spawn(program, args);
    const ended = once(child, 'close');
    const stop = async () => void (child.kill('SIGKILL'), await ended);
    cleanups.push(stop);
    let output = '';
    await new Promise<void>((resolve, reject) => {
      const collect = (chunk: Buffer) => (output += chunk).includes(ready) && resolve();
      for (const stream of [child.stdout, child.stderr]) stream.on('data', collect);
      ended.then(() => reject(new Error(`${program} ended early: ${output}`)), reject);
    });
    return stop;
  }

  function newPath() {
    const folder = mkdtempSync(join(tmpdir(), 'labwatch-tty-'));
    cleanups.push(() => rmSync(folder, { recursive: true }));
    return join(folder, 'tty');
  }

  const pty = (path: string) => `pty,raw,echo=0,link=${path}`;
  const socat = (path: string, other: string) => run('socat', ['-d', '-d', pty(path), other], 'starting data transfer');

  async function tcp(serve: (socket: Socket) => void) {
    const sockets = new Set<Socket>();
    const server = createServer({ noDelay: true }, (socket) => {
      sockets.add(socket.on('error', () => {}));
      serve(socket);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    cleanups.push(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
    return { type: 'tcp', host: '127.0.0.1', port: (server.address() as AddressInfo).port };
  }

  return {
    newPath,
    /** Gives the `connection` of a config that reaches `serve`. */
    tcp,

    /** A serial port whose far end is a socket. */
    async serial(serve: (socket: Socket) => void, path = newPath()) {
      const unplug = await socat(path, `tcp:127.0.0.1:${(await tcp(serve)).port},nodelay`);
      return { connection: { type: 'serial', path }, unplug };
    },

    /** Units 1 and 3, with the contents that modbus-server.py gives them. */
    async pymodbus(type: 'tcp' | 'rtu' | 'rtu_over_tcp') {
      const serve = (place: string) =>
        run(PYTHON, [join(import.meta.dirname, 'modbus-server.py'), type, place], 'ready\n');
      if (type !== 'rtu') {
        const port = await freePort();
        await serve(String(port));
        return { type, host: '127.0.0.1', port };
      }
      const [path, far] = [newPath(), newPath()];
      await socat(path, pty(far));
      await serve(far);
      return { type, path, baud_rate: 115_200 };
    },

    /** Once pulled, it carries nothing and closes nothing. The sockets of that time stay dead when it is plugged in. */
    async cable(port: number) {
      const cuts: (() => void)[] = [];
      let pulled = false;
      const connection = await tcp((near) => {
        if (pulled) return;
        const far = connect(port, '127.0.0.1').on('error', () => {});
        near.pipe(far).pipe(near);
        near.on('close', () => far.destroy());
        cuts.push(() => (near.unpipe(far), far.unpipe(near)));
      });
      const pull = () => ((pulled = true), cuts.splice(0).forEach((cut) => cut()));
      return { connection, pull, plugIn: () => void (pulled = false) };
    },
  };
}

/** Parses a config, and then lifts its timeout above what a user may set, unless the test gives one. */
export const patientConfig = (driver: Driver, settings: object) => ({
  ...driver.config.parse(settings),
  ...('timeout_ms' in settings ? {} : { timeout_ms: 60_000 }),
});

/** Connects a driver for the length of a test, or until `close`. */
export async function connectDriver(driver: Driver, settings: object) {
  const emitted: Readings[] = [];
  const faults: string[] = [];
  const done = new AbortController();
  const connection = await driver.connect!({
    config: patientConfig(driver, settings),
    signal: done.signal,
    emit: (readings) => void emitted.push(readings),
    fail: (error) => void faults.push((error as Error).message),
  });
  let closing: unknown;
  const close = async () => void (done.abort(), await (closing ??= connection.close?.()));
  onTestFinished(close);
  return {
    ...connection,
    emitted,
    faults,
    close,
    read: async () => connection.read!(),
    write: async (channel: string, value: number) => connection.write!(channel, value),
  };
}

/** Why a config is refused, as "path: message". */
export const configProblems = (driver: Driver, settings: object) =>
  driver.config.safeParse(settings).error?.issues.map(({ path, message }) => `${path.join('.')}: ${message}`) ?? [];
