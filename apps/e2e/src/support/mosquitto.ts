import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { connectAsync, type IClientOptions, type MqttClient } from 'mqtt';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { temporaryFolder } from './folders';
import { freePort } from './ports';
import { describeWith, findProgram } from './programs';

const MOSQUITTO = findProgram('mosquitto', '/usr/sbin/mosquitto');

export const describeWithMosquitto = describeWith(
  findProgram('openssl') ? (MOSQUITTO ?? 'mosquitto') : 'openssl',
  'install it, as with `apt install mosquitto openssl`',
);

export const LOGIN = { username: 'rig', password: 'correct-horse-7f3a' };

/** A self-signed certificate for 127.0.0.1, which is also its own CA. */
export function makeCertificate(folder = temporaryFolder()) {
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names, '-out', certFile, '-keyout', keyFile], { stdio: 'pipe' });
  return { certFile, keyFile, cert: readFileSync(certFile, 'utf8'), key: readFileSync(keyFile, 'utf8') };
}

/** A broker on loopback for the surrounding suite. It needs LOGIN, and on its TLS port a client certificate too. */
export function useMosquitto() {
  let child: ChildProcess | undefined;
  let configFile: string;
  const clients: MqttClient[] = [];

  const broker = {
    port: 0,
    tlsPort: 0,
    certificate: { cert: '', key: '' },
    async start() {
      let log = '';
      const started = (child = spawn(MOSQUITTO!, ['-c', configFile], { stdio: ['ignore', 'ignore', 'pipe'] }));
      await new Promise<void>((resolve, reject) => {
        started.stderr.on('data', (text) => /mosquitto version \S+ running/.test((log += text)) && resolve());
        started.on('close', () => reject(new Error(`mosquitto ended: ${log}`)));
      });
    },
    async stop() {
      if (child?.exitCode === null && child.kill('SIGKILL')) await once(child, 'exit');
      child = undefined;
    },
    /** Plays a device. It is disconnected after the test. */
    async client(options?: IClientOptions) {
      const client = await connectAsync({
        host: '127.0.0.1',
        port: broker.port,
        reconnectPeriod: 0,
        ...LOGIN,
        ...options,
      });
      clients.push(client.on('error', () => undefined));
      return client;
    },
  };

  beforeAll(async () => {
    const folder = temporaryFolder();
    const { certFile, keyFile, cert, key } = makeCertificate(folder);
    const passwords = join(folder, 'passwords');
    execFileSync('mosquitto_passwd', ['-b', '-c', passwords, LOGIN.username, LOGIN.password], { stdio: 'pipe' });
    Object.assign(broker, { port: await freePort(), tlsPort: await freePort(), certificate: { cert, key } });
    configFile = join(folder, 'mosquitto.conf');
    const settings = [
      `user ${userInfo().username}`,
      `password_file ${passwords}`,
      `listener ${broker.port} 127.0.0.1`,
      `listener ${broker.tlsPort} 127.0.0.1`,
      `cafile ${certFile}`,
      `certfile ${certFile}`,
      `keyfile ${keyFile}`,
      'require_certificate true',
    ];
    writeFileSync(configFile, `${settings.join('\n')}\n`);
    await broker.start();
  });

  afterAll(() => broker.stop());

  afterEach(() => clients.splice(0).forEach((client) => client.end(true)));

  return broker;
}
