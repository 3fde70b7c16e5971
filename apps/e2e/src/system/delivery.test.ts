import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { freePort } from '../support/ports';
import { describeWith } from '../support/programs';
import { useServer, type Lab } from '../support/server';
import { addWebhook, startExperiment } from '../support/webhooks';

const SETTINGS = { WEBHOOK_RETRY_SECONDS: '0,0', WEBHOOK_TIMEOUT_SECONDS: '120' };
const never = () => {};

const queueHealth = (lab: Lab) =>
  expect.poll(async () => {
    const { components } = await lab.admin.get('/system/health');
    return components.find(({ component }) => component === 'webhooks').message;
  });

function deliversReliably(lab: Lab, backend: string, finishedJobs: () => Promise<number>) {
  it('delivers through the queue', async () => {
    const hook = await addWebhook(lab);
    await queueHealth(lab).toContain(`through the queue on ${backend}`);
    await startExperiment(lab, 'Run 1');
    await hook.reaches('delivered');
    expect(hook.requests.map(({ json }) => json)).toMatchObject([{ type: 'experiment.started', experiment: 'Run 1' }]);
    await expect.poll(finishedJobs).toBeGreaterThan(0);
  });

  it('retries under one id, gives up, and tries again when asked', async () => {
    const hook = await addWebhook(lab, {}, (response) => response.writeHead(500).end('Out of\0order'));
    await startExperiment(lab);
    await hook.reaches('dead_letter');
    const [letter] = await hook.log();
    expect(letter).toMatchObject({
      attempts: 3,
      response_code: 500,
      last_error: expect.stringContaining('Out of order'),
    });
    expect(await lab.admin.get(hook.path)).toMatchObject({ dead_letters: 1, waiting: 0, last_status: 'dead_letter' });

    hook.answer = 204;
    const retry = `${hook.path}/deliveries/${letter.public_id}/retry`;
    await lab.admin.post(retry);
    await hook.reaches('delivered');
    expect(hook.requests.map(({ headers }) => headers['webhook-id'])).toEqual(Array(4).fill(letter.public_id));
    expect((await lab.admin.call('POST', retry)).status).toBe(409);
  });

  it('holds "cleared" back while "raised" is being retried', async () => {
    let fail = never;
    const events = ['alarm.raised', 'alarm.cleared'];
    const hook = await addWebhook(lab, { events }, (response) => (fail = () => response.writeHead(500).end()));
    const event_public_id = await lab.admin.pushEvent('Freezer');
    await lab.admin.post('/rules', {
      name: 'Warm',
      event_public_id,
      operator: 'gt',
      threshold: 50,
      action_type: 'log',
    });
    for (const value of [60, 40]) await lab.admin.post('/datapoints', { event_public_id, value });
    await hook.reaches('pending', 'pending');
    await expect.poll(hook.types).toEqual(['alarm.raised']);
    hook.answer = 200;
    fail();
    await hook.reaches('delivered', 'delivered');
    expect(hook.types()).toEqual(['alarm.raised', 'alarm.raised', 'alarm.cleared']);
  });

  it('tells of a sample that was acknowledged just before SIGKILL, and fires its rule once', async () => {
    const hook = await addWebhook(lab, { events: ['sensor.threshold_exceeded', 'alarm.acknowledged'] }, never);
    const event_public_id = await lab.admin.pushEvent('Incubator');
    const rule = {
      name: 'Hot',
      event_public_id,
      operator: 'gt',
      threshold: 50,
      action_type: 'webhook',
      cooldown_seconds: 0,
    };
    await lab.admin.post('/rules', rule);
    await lab.admin.post('/datapoints', { event_public_id, value: 61 });
    await lab.kill();
    hook.answer = 200;
    await lab.start();
    await hook.reaches('delivered');

    const [alarm] = (await lab.admin.get(`/alarms?event_public_id=${event_public_id}`)).data;
    await lab.admin.post(`/alarms/${alarm.public_id}/acknowledge`);
    await hook.reaches('delivered', 'delivered');
    // An attempt that the kill cut off is made again under the same id.
    const notices = new Map(hook.requests.map((request) => [request.headers['webhook-id'], request]));
    expect([...notices.values()].map(({ json }) => json)).toMatchObject([
      { type: 'sensor.threshold_exceeded', sensor: event_public_id, value: 61, rule: 'Hot' },
      { type: 'alarm.acknowledged', alarm_public_id: alarm.public_id, acknowledged_by: 'admin', status: 'violated' },
    ]);
  });

  it('serves one receiver while another hangs, and repeats only the unanswered after SIGKILL', async () => {
    const [stuck, quick] = [await addWebhook(lab, {}, never), await addWebhook(lab)];
    const delivered = Array(6).fill('delivered');
    for (let count = 0; count < 6; count++) await startExperiment(lab);
    await quick.reaches(...delivered);
    await expect.poll(() => stuck.requests.length).toBe(4);

    await lab.kill();
    stuck.answer = 200;
    await lab.start();
    await stuck.reaches(...delivered);
    expect(new Set(stuck.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(6);
    expect([stuck.requests.length, quick.requests.length]).toEqual([10, 6]);
  });
}

describe('on PostgreSQL', () => {
  const lab = useServer(SETTINGS);
  deliversReliably(
    lab,
    'PostgreSQL',
    async () => (await lab.sql(`SELECT FROM bullmq.job WHERE state = 'completed'`)).length,
  );
});

const port = await freePort();

describeWith('redis-server', 'apt-get install redis-server')('on Redis', () => {
  const url = `redis://127.0.0.1:${port}`;
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy: () => 50 }).on(
    'error',
    never,
  );
  let server: ChildProcess;

  async function startRedis() {
    const options = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', temporaryFolder()];
    server = spawn('redis-server', options, { stdio: 'ignore' });
    await redis.ping();
  }

  async function killRedis() {
    if (server.kill('SIGKILL')) await once(server, 'exit');
  }

  beforeAll(startRedis);
  afterAll(() => {
    redis.disconnect();
    return killRedis();
  });
  const lab = useServer({ ...SETTINGS, REDIS_URL: url });
  deliversReliably(lab, 'Redis', async () => (await redis.keys('*:completed')).length);

  it('loses and repeats nothing when Redis is emptied of waiting jobs', async () => {
    const hook = await addWebhook(lab);
    await queueHealth(lab).toContain('through the queue');
    // BullMQ's own pause keeps the workers from taking the jobs.
    const [meta] = await redis.keys('*:webhooks:meta');
    await redis.hset(meta, 'paused', 1);
    const jobsAdded = async () => Number(await redis.get(meta.replace(/meta$/, 'id')));
    const before = await jobsAdded();
    for (let count = 0; count < 3; count++) await startExperiment(lab);
    await expect.poll(jobsAdded).toBe(before + 3);
    await redis.flushall();
    await startExperiment(lab);
    await hook.reaches(...Array(4).fill('delivered'));
    expect(hook.requests).toHaveLength(4);
  });

  it('delivers while Redis is down, and returns to it', async () => {
    const hook = await addWebhook(lab);
    await killRedis();
    onTestFinished(killRedis);
    await queueHealth(lab).toContain('not connected');
    await startExperiment(lab);
    await hook.reaches('delivered');
    await startRedis();
    await queueHealth(lab).toContain('through the queue');
    await startExperiment(lab);
    await hook.reaches('delivered', 'delivered');
    await expect.poll(() => redis.keys('*:completed')).toHaveLength(1);
  });
});
