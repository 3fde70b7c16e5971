import { describe, expect, it } from 'vitest';
import { pushSamples, samplesOf, valuesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();
const TELEMETRY = '/ws/controller/telemetry';
const STREAM = '/ws/datapoints/stream';

const put = (event_public_id, value) => lab.admin.post('/datapoints', { event_public_id, value });
const liveValues = ({ frames }) =>
  frames.flatMap((frame) => (frame.type === 'datapoints_batch' ? frame.datapoints : [])).map(({ value }) => value);

let nextId = 0;
async function ask(socket, request) {
  const id = nextId++;
  socket.send({ ...request, id });
  await expect.poll(() => socket.frames.find((frame) => frame.id === id)).toBeDefined();
  return socket.frames.find((frame) => frame.id === id);
}

describe('the telemetry socket', () => {
  it('acknowledges only frames with a seq, in order, and stays open after a bad one', async () => {
    const event_public_id = await lab.admin.pushEvent('Telemetry');
    const unknown = { event_public_id: 'nope', value: 0 };
    const socket = await lab.admin.socket(TELEMETRY);
    socket.ws.send('{not json');
    socket.send({ seq: 1, datapoints: 5 });
    socket.send({ datapoints: [{ event_public_id, value: 1 }, unknown] });
    socket.send({ seq: 2, datapoints: [{ event_public_id, value: 2 }, unknown] });
    await expect
      .poll(() => socket.frames)
      .toMatchObject([
        { type: 'error', message: expect.stringContaining('not valid JSON') },
        { type: 'error', seq: 1, message: expect.stringContaining('datapoints') },
        { type: 'ack', seq: 2, accepted: 1, rejected: 1 },
      ]);
    expect(await valuesOf(lab.admin, event_public_id)).toEqual([1, 2]);
  });

  it('stores a flood of frames from a sender that closes at once', async () => {
    const event_public_id = await lab.admin.pushEvent('Flood');
    const socket = await lab.admin.socket(TELEMETRY);
    for (let value = 0; value < 2000; value++) socket.send({ datapoints: [{ event_public_id, value }] });
    socket.ws.close();
    await expect
      .poll(async () => (await lab.admin.get(`/datapoints?event_public_id=${event_public_id}`)).total)
      .toBe(2000);
  });

  it('stores nothing from a viewer', async () => {
    const event_public_id = await lab.admin.pushEvent('Guarded');
    const socket = await (await lab.userWithRole('viewer')).socket(TELEMETRY);
    socket.send({ datapoints: [{ event_public_id, value: 1 }] });
    expect(await socket.closed).toBe(1008);
    await put(event_public_id, 2);
    expect(await valuesOf(lab.admin, event_public_id)).toEqual([2]);
  });
});

describe('the live stream', () => {
  it('sends every event until a subscription narrows it', async () => {
    const [a, b] = [await lab.admin.pushEvent('Stream A'), await lab.admin.pushEvent('Stream B')];
    const socket = await lab.admin.socket(STREAM);
    const expectAfter = async (request, first, second, expected) => {
      await ask(socket, request);
      await put(...first);
      await put(...second);
      await expect.poll(() => liveValues(socket).filter((value) => value > 100)).toEqual(expected);
    };
    await expectAfter({ type: 'subscribe', topics: ['logs'] }, [a, 101], [b, 102], [101, 102]);
    await expectAfter({ type: 'subscribe', event_public_ids: [b] }, [a, 103], [b, 104], [101, 102, 104]);
    await ask(socket, { type: 'subscribe', event_public_ids: [a] });
    await expectAfter({ type: 'unsubscribe', event_public_ids: [b] }, [b, 105], [a, 106], [101, 102, 104, 106]);
  });

  it('thins a fast event, keeping its extremes and its newest value', async () => {
    const id = await lab.admin.pushEvent('Fast');
    const socket = await lab.admin.socket(STREAM);
    await ask(socket, { type: 'subscribe', event_public_ids: [id] });
    await pushSamples(
      lab.admin,
      id,
      samplesOf(5000, Date.now() - 5000, 1, (i) => ({ 1234: 99, 3210: -99, 4999: 0.5 })[i] ?? i % 2),
    );
    await expect.poll(() => liveValues(socket).at(-1)).toBe(0.5);
    expect(liveValues(socket)).toEqual(expect.arrayContaining([99, -99]));
    expect(liveValues(socket).length).toBeLessThanOrEqual(100);
  });

  it('answers get and history as the routes do, and a bad request with its id', async () => {
    const id = await lab.admin.pushEvent('Asked');
    await pushSamples(lab.admin, id, samplesOf(3, Date.now() - 5000, 1000));
    const socket = await lab.admin.socket(STREAM);
    const event_public_ids = [id];
    expect((await ask(socket, { type: 'get' })).datapoints).toEqual(await lab.admin.get('/datapoints/latest'));
    expect((await ask(socket, { type: 'get', event_public_ids })).datapoints).toMatchObject([{ value: 2 }]);
    expect((await ask(socket, { type: 'history', event_public_ids })).series).toEqual(
      await lab.admin.post('/datapoints/series', { event_public_ids }),
    );
    expect(await ask(socket, { type: 'history' })).toMatchObject({
      type: 'error',
      message: expect.stringContaining('event_public_ids'),
    });
  });

  it('pushes the notices of subscribed topics only', async () => {
    const socket = await lab.admin.socket(STREAM);
    await ask(socket, { type: 'subscribe', topics: ['experiments'] });
    const { public_id } = await lab.admin.post('/experiments', { name: 'Announced' });
    await ask(socket, { type: 'get' });
    expect(socket.frames.filter(({ type }) => type === 'notice')).toEqual([
      { type: 'notice', topic: 'experiments', action: 'started', public_id },
    ]);
  });
});
