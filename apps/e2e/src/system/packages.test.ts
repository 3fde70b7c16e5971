import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { sha256Of } from '@labwatch/plugin-package';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Command } from '../support/command';
import { temporaryFolder } from '../support/folders';
import { startServer, useServer } from '../support/server';
import { bomb, tarballOf, tarOf } from '../support/tarballs';

const lab = useServer({ LOCAL_AGENT: 'true' });

async function upload(tarball: Buffer, api = lab.admin, field = 'file') {
  const body = new FormData();
  body.set(field, new Blob([tarball as BlobPart]), 'package.tgz');
  const headers = { authorization: `Bearer ${api.token}`, connection: 'close' };
  const response = await fetch(`${api.url}/api/v1/plugins/packages/upload`, { method: 'POST', headers, body });
  return { ...(await response.json()), status: response.status };
}

async function install(tarball: Buffer): Promise<string> {
  const reply = await upload(tarball);
  expect(reply).toMatchObject({ status: 201 });
  return reply.public_id;
}

async function labwatch(cwd: string, ...args: string[]) {
  const command = new Command(args, {}, cwd);
  return { code: await command.exited, output: command.output };
}

async function npm(cwd: string, ...args: string[]) {
  const env = { PATH: process.env.PATH, HOME: temporaryFolder(), npm_config_update_notifier: 'false' };
  return (await promisify(execFile)('npm', [...args, '--offline', '--silent'], { cwd, env })).stdout.trim();
}

const pack = async (cwd: string) => readFileSync(join(cwd, await npm(cwd, 'pack')));

async function create(plugin_id: string, instance_name: string, fields: object = {}, config: object = {}) {
  const config_json = JSON.stringify({ poll_interval_ms: 50, ...config });
  const { public_id } = await lab.admin.post('/plugins', { plugin_id, instance_name, config_json, ...fields });
  const read = () => lab.admin.get(`/plugins/${public_id}`);
  async function samples(channel: string) {
    const mapping = (await read()).channel_mappings.find(({ channel_id }: any) => channel_id === channel);
    return lab.admin.get(`/datapoints?event_public_id=${mapping.event_public_id}&page_size=1`);
  }
  const latest = async (channel = 'temperature') => (await samples(channel)).data[0]?.value;
  return { path: `/plugins/${public_id}`, read, samples, latest };
}

const offered = async (api = lab.admin) => (await api.get('/plugins/available')).map(({ id }: any) => id);
const listed = async () => (await lab.admin.get('/plugins/packages')).map(({ package_name }: any) => package_name);

describe('a scaffolded driver', () => {
  let folder: string;
  let packageId: string;
  let kiln: Awaited<ReturnType<typeof create>>;

  it('passes the conformance suite, and needs only npm pack to give samples', async () => {
    const parent = temporaryFolder();
    folder = join(parent, 'kiln');
    expect(await labwatch(parent, 'plugin', 'new', 'kiln')).toMatchObject({ code: 0 });
    expect(await labwatch(parent, 'plugin', 'new', 'kiln')).toEqual({
      code: 1,
      output: expect.stringContaining('exists'),
    });
    expect(await labwatch(folder, 'plugin', 'check')).toEqual({ code: 0, output: 'kiln: passed\n' });

    packageId = await install(await pack(folder));
    expect(await lab.admin.get('/plugins/available')).toContainEqual(
      expect.objectContaining({
        id: 'kiln',
        version: '0.1.0',
        config_schema: expect.objectContaining({ type: 'object' }),
      }),
    );
    kiln = await create('kiln', 'Kiln', {}, { ambient: 31 });
    await expect.poll(kiln.latest).toBe(31);
    expect((await lab.admin.get('/events?q=Kiln')).data).toContainEqual(
      expect.objectContaining({ name: 'Kiln – Power', type: 'actuator', unit: '%', max_value: 100 }),
    );
  });

  it("has its config checked against the manifest's schema", async () => {
    const { status, body } = await lab.admin.call('PUT', kiln.path, { config_json: '{"ambient": 51}' });
    expect([status, body.errors[0].path]).toEqual([422, 'config_json.ambient']);
  });

  it('is upgraded in the running agent, with a bundled dependency and a new channel', async () => {
    const dependency = join(temporaryFolder(), 'pid.tgz');
    const entries = [
      { path: 'package/package.json', content: '{"name": "pid", "version": "1.0.0"}' },
      { path: 'package/index.js', content: 'module.exports = process.pid;' },
    ];
    writeFileSync(dependency, gzipSync(tarOf(entries)));
    await npm(folder, 'install', '--no-audit', dependency);
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const code = `import pid from 'pid'; export const connect = () => ({ read: () => ({ temperature: 77, pid }), write() {} });`;
    writeFileSync(join(folder, 'driver.js'), code);
    expect(await labwatch(folder, 'plugin', 'check')).toEqual({
      code: 1,
      output: 'kiln: failed\n  Channel "pid" is read but not declared.\n',
    });
    manifest.labwatch.drivers[0].channels.push({ id: 'pid', name: 'PID', direction: 'input', min: 0, max: 1 });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, version: '0.2.0' }));

    await install(
      tarballOf('witness', { code: 'export const connect = () => ({ read: () => ({ temperature: process.pid }) })' }),
    );
    const witness = await create('witness', 'Witness');
    await expect.poll(witness.latest).toBeDefined();
    const agentPid = await witness.latest();

    expect(await install(await pack(folder))).toBe(packageId);
    await expect.poll(kiln.latest).toBe(77);
    await expect.poll(() => kiln.latest('pid')).toBe(agentPid);
  });

  it('is not disturbed by packages that fail to load', async () => {
    const agentPid = await kiln.latest('pid');
    const faults = {
      syntax: ['export function connect( {', 'could not be loaded'],
      throws: ['throw new Error("No licence file")', 'throws 0.1.0 could not be loaded. No licence file'],
      empty: ['export const other = 1', 'does not export a function "connect"'],
      timer: ['setInterval(() => { throw new Error("Stray") }, 100); throw new Error("Stray")', 'Stray'],
    };
    for (const [id, [code, reason]] of Object.entries(faults)) {
      await install(tarballOf(id, { code }));
      const { read } = await create(id, `Broken ${id}`);
      await expect.poll(read).toMatchObject({ status: 'error', error_message: expect.stringContaining(reason) });
    }
    const { total } = await kiln.samples('pid');
    await expect.poll(async () => (await kiln.samples('pid')).total).toBeGreaterThan(total + 10);
    expect(await kiln.latest('pid')).toBe(agentPid);
  });

  it('can be neither deleted nor replaced by a version that its instances cannot use, until they are gone', async () => {
    const path = `/plugins/packages/${packageId}`;
    const naming = { status: 409, detail: expect.stringContaining('"Kiln"') };
    const refusal = await lab.admin.call('DELETE', path);
    expect({ ...refusal.body, status: refusal.status }).toEqual(naming);
    const next = (driver: object) => upload(tarballOf('kiln', { manifest: { version: '0.3.0' }, driver }));
    expect(await next({ id: 'renamed' })).toEqual(naming);
    expect(await next({ config: { type: 'object', properties: { ambient: { type: 'string' } } } })).toEqual(naming);

    await lab.admin.delete(kiln.path);
    await lab.admin.delete(path);
    expect(await offered()).not.toContain('kiln');
    expect((await lab.admin.call('DELETE', path)).status).toBe(404);
  });
});

it("never runs a package's code or install scripts, on any server, and only an agent runs the code", async () => {
  const markers = temporaryFolder();
  const script = `echo > ${join(markers, 'script')}`;
  const scripts = { preinstall: script, install: script, postinstall: script, prepare: script };
  const code = `import { writeFileSync } from 'node:fs';
    writeFileSync(${JSON.stringify(markers)} + '/code-in-' + process.argv[2], '');
    export const connect = () => ({ read: () => ({ temperature: 5 }) });`;
  const other = await startServer({ DATABASE_URL: lab.databaseUrl });
  onTestFinished(async () => void (await other.stop()));

  await install(tarballOf('marker', { manifest: { scripts }, code }));
  expect(await offered(other.admin)).toContain('marker');
  const instance = await create('marker', 'Marker', { enabled: false });
  expect((await instance.read()).channel_mappings).toHaveLength(2);
  expect(readdirSync(markers)).toEqual([]);

  await other.admin.put(instance.path, { enabled: true });
  await expect.poll(instance.latest).toBe(5);
  expect(readdirSync(markers)).toEqual(['code-in-agent']);
});

it('is tested and searched with before any instance needs it, and keeps its secrets', async () => {
  const config = { type: 'object', properties: { key: { type: 'string', format: 'password' } } };
  const code = `export const connect = ({ config }) => ({ read: () => ({ temperature: config.key.length }) });
    export const discover = () => [{ label: 'Found', patch: {} }];`;
  await install(tarballOf('locked', { driver: { config, discover: true }, code }));
  const draft = { plugin_id: 'locked', config_json: '{"key": "sesame"}' };
  expect((await lab.admin.post('/plugins/test', draft)).channels[0]).toMatchObject({ id: 'temperature', value: 6 });
  expect((await lab.admin.post('/plugins/discover', draft)).candidates).toEqual([{ label: 'Found', patch: {} }]);
  const { read, latest } = await create('locked', 'Locked', {}, { key: 'sesame' });
  await expect.poll(latest).toBe(6);
  expect(JSON.stringify(await read())).not.toContain('sesame');
});

it('gives mappings to an instance that was created before its package came', async () => {
  const early = await create('late', 'Early');
  await install(tarballOf('late'));
  await expect.poll(early.latest).toBe(20);
});

it('is fetched by a remote agent with its own token, and runs after a reboot with no server', async () => {
  const marker = join(temporaryFolder(), 'connected');
  const code = `import { writeFileSync } from 'node:fs';
    export function connect() {
      writeFileSync(${JSON.stringify(marker)} + process.pid, '');
      return { read: () => ({ temperature: process.pid }), write() {} };
    }`;
  // Large enough to be sent in several slices.
  const tarball = tarballOf('remote', { code, entries: [{ path: 'package/blob', content: randomBytes(2_500_000) }] });
  await install(tarball);
  for (const api of [lab.admin, lab.api()]) {
    expect((await api.call('GET', `/agent-packages/${sha256Of(tarball)}`)).status).toBe(401);
  }

  const { public_id, token } = await lab.admin.post('/agents', { name: 'Pi' });
  const dataDir = temporaryFolder();
  function boot() {
    const agent = new Command(
      ['agent', '--server', lab.url, '--data-dir', dataDir],
      { LABWATCH_TOKEN: token },
      dataDir,
    );
    onTestFinished(async () => void (await agent.signal('SIGKILL')));
    return agent;
  }
  const first = boot();
  const { latest } = await create('remote', 'Remote', { agent_public_id: public_id });
  await expect.poll(latest).toBe(first.child.pid);
  expect(readdirSync(join(dataDir, 'packages'))).toContain(sha256Of(tarball));

  await first.signal('SIGTERM');
  await lab.stop();
  const second = boot();
  await expect.poll(() => existsSync(marker + second.child.pid)).toBe(true);
  await lab.start();
  await expect.poll(latest).toBe(second.child.pid);
});

it('refuses each bad upload with its cause, and stores none', async () => {
  await install(tarballOf('taken', { manifest: { version: '1.10.0' } }));
  const before = await listed();
  const refusals: [number, string, Buffer][] = [
    [400, 'npm pack', Buffer.from('PK\x03\x04 a Python wheel')],
    [400, 'npm pack', Buffer.alloc(0)],
    [400, '"../x"', tarballOf('a', { entries: [{ path: '../x' }] })],
    [400, '"system" is bundled', tarballOf('system')],
    [400, 'bundled package', tarballOf('a', { manifest: { name: 'labwatch' } })],
    [409, 'installed already', tarballOf('taken', { manifest: { version: '1.10.0' } })],
    [409, 'higher version', tarballOf('taken', { manifest: { version: '1.9.0' } })],
    [409, 'belongs to the package labwatch-plugin-taken', tarballOf('taken', { manifest: { name: 'other' } })],
    [413, '50 MB', Buffer.alloc(50 * 2 ** 20 + 1)],
    [413, '50 MB', Buffer.alloc(51 * 2 ** 20)],
    [413, '250 MB', bomb()],
    [422, 'not a Labwatch plugin', tarballOf('a', { manifest: { labwatch: undefined } })],
    [422, 'labwatch.drivers.0.name', tarballOf('a', { driver: { name: 'NUL \0' } })],
  ];
  for (const [status, cause, tarball] of refusals) {
    expect(await upload(tarball)).toMatchObject({ status, detail: expect.stringContaining(cause) });
  }
  expect(await upload(tarballOf('a'), lab.admin, 'other')).toMatchObject({ status: 400 });
  expect((await lab.admin.call('POST', '/plugins/packages/upload', { file: 'a' })).status).toBe(400);
  expect((await lab.admin.call('DELETE', '/plugins/packages/bundled')).status).toBe(400);
  expect(await upload(tarballOf('a'), await lab.userWithRole('operator'))).toMatchObject({ status: 403 });
  expect(await listed()).toEqual(before);
});
