import { ApiError, LabwatchClient, LabwatchStream, listAll } from '@labwatch/client';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { freePort } from '../support/ports';
import { useServer } from '../support/server';

const lab = useServer();
const client = () => new LabwatchClient({ url: lab.url, token: lab.admin.token });

test('a failure is an ApiError with the status, the sentence and the fields', async () => {
  const failure = await client()
    .experiments.create({ name: '' })
    .catch((error) => error);
  expect(failure).toBeInstanceOf(ApiError);
  expect(failure).toMatchObject({ status: 422, transient: false, errors: [{ path: 'name' }] });
  await expect(client().events.get('../users')).rejects.toMatchObject({ status: 404 });

  const absent = new LabwatchClient({ url: `http://127.0.0.1:${await freePort()}` });
  await expect(absent.auth.me()).rejects.toMatchObject({ status: 0, transient: true });
});

test('a refused request is repeated with the token that replaced the old one', async () => {
  let token = 'expired';
  const onUnauthorized = async () => Boolean((token = lab.admin.token!));
  const renewing = new LabwatchClient({ url: lab.url, token: () => token, onUnauthorized });
  expect(await renewing.auth.me()).toMatchObject({ role: 'admin' });
});

test('listAll reads every page', async () => {
  const { logs } = client();
  for (let count = 0; count < 101; count++) await logs.create({ content: `Paged ${count}` });
  const entries = await listAll((page) => logs.list({ ...page, q: 'Paged' }));
  expect(new Set(entries.map(({ content }) => content)).size).toBe(101);
});

test('a range downloads with the token, or through a link without one', async () => {
  const id = await lab.admin.pushEvent('Exported');
  await client().datapoints.batch([{ event_public_id: id, value: 1.25, timestamp: '2020-01-01T12:00:00Z' }]);
  const range = { start: '2020-01-01T00:00:00+01:00', end: '2020-01-02T00:00:00Z' };
  const download = client().datapoints.csv({ event_public_ids: [id], ...range });
  const text = await (await download.open()).text();
  expect(text).toContain(',1.25,');
  expect(await (await fetch(await download.link())).text()).toBe(text);
});

test('the stream serves each watcher its own events, also after a restart of the server', async () => {
  const [shared, other] = [await lab.admin.pushEvent('Shared'), await lab.admin.pushEvent('Other')];
  const stream = new LabwatchStream({ url: lab.url, token: lab.admin.token, WebSocket });
  onTestFinished(() => stream.close());
  const watch = (id: string) => {
    const seen = { values: [] as number[], ready: 0 };
    const end = stream.watch({
      events: [id],
      onPoint: ({ value }) => seen.values.push(value),
      onReady: () => seen.ready++,
    });
    return Object.assign(seen, { end });
  };
  const push = (event_public_id: string, value: number) => lab.admin.post('/datapoints', { event_public_id, value });

  const [staying, leaving] = [watch(shared), watch(shared)];
  stream.open();
  await expect.poll(() => leaving.ready).toBe(1);
  leaving.end();
  await push(other, 1);
  await push(shared, 2);
  await expect.poll(() => staying.values).toEqual([2]);

  await lab.stop();
  await expect.poll(() => stream.status).toBe('lost');
  await lab.start();
  await expect.poll(() => staying.ready).toBe(2);
  await push(shared, 3);
  await expect.poll(() => staying.values.at(-1)).toBe(3);
  expect(leaving.values).toEqual([]);
});
