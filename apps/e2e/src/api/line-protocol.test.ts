import { gzipSync } from 'node:zlib';
import { InfluxDB as InfluxV2, Point } from '@influxdata/influxdb-client';
import { InfluxDB as InfluxV1 } from 'influx';
import { beforeAll, describe, expect, it } from 'vitest';
import { valuesOf } from '../support/samples';
import { useServer } from '../support/server';

const MAX_EVENTS = 30;
const lab = useServer({ LINE_PROTOCOL_MAX_EVENTS: String(MAX_EVENTS) });
let token;

beforeAll(async () => {
  ({ token } = await lab.admin.post('/tokens', { name: 'Telegraf', scope: 'ingest' }));
});

async function write(body, path = '/write', headers = {}) {
  const response = await fetch(lab.url + path, {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { authorization: `Token ${token}`, ...headers },
  });
  const text = await response.text();
  return { status: response.status, ...(text && JSON.parse(text)) };
}

const eventNamed = async (name) =>
  (await lab.admin.get('/events?page_size=100')).data.find((event) => event.name === name);
const values = async (name) => valuesOf(lab.admin, (await eventNamed(name)).public_id);

describe("InfluxDB's own clients", () => {
  it('write through the 2.x API, gzipped, with microseconds kept', async () => {
    const client = new InfluxV2({ url: lab.url, token, timeout: 60_000 }).getWriteApi('org', 'bucket', 'ns', {
      gzipThreshold: 1,
      maxRetries: 0,
    });
    client.writePoint(
      new Point('oven')
        .tag('room', 'Lab 2')
        .floatField('temp', 21.5)
        .booleanField('door', true)
        .stringField('note', 'a, b')
        .timestamp('1700000000123456789'),
    );
    await client.close();
    const { public_id } = await eventNamed('oven.temp{room=Lab 2}');
    expect((await lab.admin.get(`/datapoints?event_public_id=${public_id}`)).data).toMatchObject([
      { value: 21.5, timestamp: '2023-11-14T22:13:20.123456Z' },
    ]);
    expect(await values('oven.door{room=Lab 2}')).toEqual([1]);
    expect(await eventNamed('oven.note{room=Lab 2}')).toBeUndefined();
  });

  it('ping, create their database and write through the 1.x API', async () => {
    const client = new InfluxV1({
      host: '127.0.0.1',
      port: Number(new URL(lab.url).port),
      database: 'lab',
      username: 'any',
      password: token,
    });
    expect(await client.ping(60_000)).toMatchObject([{ online: true }]);
    await client.createDatabase('lab');
    await client.writePoints([{ measurement: 'pump', fields: { rpm: 1200 }, timestamp: new Date(1_700_000_000_000) }], {
      precision: 's',
    });
    expect(await values('pump.rpm')).toEqual([1200]);
  });
});

it('takes the token in every place that a sender puts it, and no wrong one', async () => {
  const withHeader = async (authorization) =>
    (await write('auth f=1', '/write?db=x&precision=', { authorization })).status;
  const forms = [`Bearer ${token}`, `Token me:${token}`, `Basic ${btoa(`me:${token}`)}`, 'Token wm_wrong', ''];
  expect(await Promise.all(forms.map(withHeader))).toEqual([204, 204, 204, 401, 401]);
  expect(
    (await write('auth f=1', `/write?u=me&p=${token}`, { authorization: '', 'content-type': 'application/json' }))
      .status,
  ).toBe(204);
  expect(await values('auth.f')).toHaveLength(4);
});

it('stores the good lines, and names the number and the cause of each bad one', async () => {
  const reply = await write(
    'mixed f=1 1\nmixed f=oops 2\nmixed f=3 3\nmixed f=4 4000000000',
    '/api/v2/write?precision=s',
  );
  expect(reply).toMatchObject({
    status: 400,
    detail: expect.stringMatching(/2 samples stored.*Line 2: "oops" is not a number.*Line 4: .*ahead/),
  });
  expect(await values('mixed.f')).toEqual([1, 3]);
});

it('follows an event through a rename, keeps look-alike series apart, and uses an event made for it', async () => {
  await lab.admin.pushEvent('made.f', { unit: 'bar' });
  await write('a.b c=1\na b.c=2\nmade f=3');
  await lab.admin.put(`/events/${(await eventNamed('a.b.c')).public_id}`, { name: 'Renamed' });
  await write('a.b c=4');
  expect([await values('Renamed'), await values('a.b.c (2)'), await values('made.f')]).toEqual([[1, 4], [2], [3]]);
  expect((await eventNamed('made.f')).unit).toBe('bar');
});

it('answers 413 for a body that is too large, streamed or after gunzip, and 400 for broken gzip', async () => {
  const huge = Buffer.alloc(17 * 1024 * 1024, '\n');
  const gzip = { 'content-encoding': 'gzip' };
  expect((await write(huge)).status).toBe(413);
  expect((await write(new Blob([huge]).stream())).status).toBe(413);
  expect(await write(gzipSync(huge), '/write', gzip)).toMatchObject({
    status: 413,
    detail: expect.stringContaining('16 MiB'),
  });
  expect(await write('not gzip', '/write', gzip)).toMatchObject({
    status: 400,
    detail: expect.stringContaining('gzip'),
  });
});

it('stops creating events at the cap, also when writers race, and goes on storing the known ones', async () => {
  const flood = (writer) => Array.from({ length: MAX_EVENTS + 1 }, (_, id) => `flood,id=${writer}${id} f=1`).join('\n');
  const replies = await Promise.all(['a', 'b'].map((writer) => write(`capped f=1\n${flood(writer)}`)));
  for (const reply of replies)
    expect(reply).toMatchObject({
      status: 400,
      detail: expect.stringContaining(`LINE_PROTOCOL_MAX_EVENTS (${MAX_EVENTS})`),
    });
  expect(await lab.sql('SELECT FROM events WHERE source_name IS NOT NULL')).toHaveLength(MAX_EVENTS);
  expect(await values('capped.f')).toEqual([1, 1]);
});
