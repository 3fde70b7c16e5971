import { describe, expect, it } from 'vitest';
import { useServer } from '../support/server';

const lab = useServer();

const raw = async (method, path, body, type = 'application/json') => {
  const headers = { authorization: `Bearer ${lab.admin.token}`, 'content-type': type, connection: 'close' };
  const response = await fetch(`${lab.url}/api/v1${path}`, { method, headers, body });
  return { status: response.status, id: response.headers.get('x-request-id'), body: await response.json() };
};
const EVENT = { name: 'Inlet', type: 'sensor', unit: 'K', min_value: 0, max_value: 1 };
const event = (fields) => JSON.stringify({ ...EVENT, ...fields });

describe('bad input', () => {
  it.each([
    ['broken JSON', 'POST', '/events', '{"name":', 400, /not valid JSON/],
    ['no body', 'POST', '/events', '', 422, /must be JSON/],
    ['a list for an object', 'POST', '/events', '[]', 422, /expected object/],
    ['a NUL', 'POST', '/events', event({ name: 'a\0b' }), 422, /^name: .*NUL/],
    ['half a surrogate pair', 'POST', '/events', event({ unit: '\ud800' }), 422, /^unit: .*Unicode/],
    ['a blank name', 'POST', '/events', event({ name: '  ' }), 422, /^name: .*blank/],
    ['null for a required field', 'POST', '/events', event({ min_value: null }), 422, /^min_value/],
    ['a missing field', 'POST', '/events', event({ unit: undefined }), 422, /^unit: Must be given\.$/],
    ['a number out of range', 'GET', '/events?page_size=101', undefined, 422, /^page_size: Must be at most 100\.$/],
    ['a NUL in a search', 'GET', '/events?q=%00', undefined, 422, /^q: /],
    ['a huge page', 'GET', '/events?page=1e30', undefined, 422, /^page: /],
    ['a malformed id', 'GET', '/events/%00', undefined, 404, /No event has the id/],
    ['a malformed datapoint id', 'GET', '/datapoints/a_99999999999999999999', undefined, 404, /No datapoint/],
    ['a malformed URL', 'GET', '/events/%E0%A4%A', undefined, 400, /not validly encoded/],
    [
      'a reversed range',
      'GET',
      '/datapoints?start=2024-01-02T00:00:00Z&end=2024-01-01T00:00:00Z',
      undefined,
      422,
      /^end: /,
    ],
    [
      'an unknown route',
      'GET',
      '/nothing?token=secret',
      undefined,
      404,
      /^There is no route GET \/api\/v1\/nothing\.$/,
    ],
  ])('gets a 4xx that names %s', async (_, method, path, body, status, detail) => {
    expect(await raw(method, path, body)).toMatchObject({
      status,
      id: expect.any(String),
      body: { detail: expect.stringMatching(detail) },
    });
  });

  it('is told when the content type is not JSON', async () => {
    expect((await raw('POST', '/events', event({}), 'text/plain')).body.detail).toContain('application/json');
  });
});

it('changes only the fields that were sent, and searches for wildcards as text', async () => {
  const id = await lab.admin.pushEvent('100% sure', { group: 'Lab 2/Reactor', tags: ['a', '{"b,'] });
  await lab.admin.pushEvent('1000 sure');
  await lab.admin.put(`/events/${id}`, { unit: 'K', unknown: true });
  await lab.admin.put(`/events/${id}`, {});
  const { data } = await lab.admin.get(`/events?q=${encodeURIComponent('0% S')}`);
  expect(data).toMatchObject([
    { public_id: id, unit: 'K', max_value: 100, group: 'Lab 2/Reactor', tags: ['a', '{"b,'] },
  ]);
});

it('moves widgets together or not at all, and keeps a widget whose event is deleted', async () => {
  const event_public_id = await lab.admin.pushEvent('Shown');
  const { public_id, widgets } = await lab.admin.post('/dashboards', {
    name: 'Board',
    widgets: [{ widget_type: 'gauge', title: 'G', event_public_id }],
  });
  const path = `/dashboards/${public_id}`;
  const place = (id, x) => ({ public_id: id, x, y: 20, w: 2, h: 2 });
  await lab.admin.put(path, { layout: [place(widgets[0].public_id, 3)] });
  expect(
    (await lab.admin.call('PUT', path, { layout: [place(widgets[0].public_id, 5), place('nope', 0)] })).status,
  ).toBe(404);
  await lab.admin.delete(`/events/${event_public_id}`);
  expect((await lab.admin.get(path)).widgets).toMatchObject([{ x: 3, y: 20, event_public_id: null }]);
});

it('describes every route in OpenAPI, and leaves only the intended ones public', async () => {
  const { paths, components } = await (await fetch(`${lab.url}/openapi.json`)).json();
  const open = Object.entries(paths).flatMap(([path, methods]) =>
    Object.values(methods).flatMap((route) => (route['x-role'] ? [] : [path])),
  );
  expect(open.sort()).toEqual(['/api/v1/auth/login', '/api/v1/auth/sso/config', '/health', '/ping']);
  expect(components.schemas.EventCreate.required).toEqual(Object.keys(EVENT));
  expect(paths['/api/v1/events'].get.parameters.map(({ name }) => name)).toEqual(['page', 'page_size', 'q']);
});

it.each(['/docs', '/redoc', '/experiments/any/page'])('serves %s with all that it loads', async (path) => {
  const page = await (await fetch(lab.url + path, { headers: { accept: 'text/html' } })).text();
  const scripts = [...page.matchAll(/<script[^>]* src=['"]([^'"]+)/g)].map(([, source]) => new URL(source, lab.url));
  expect(scripts.length).toBeGreaterThan(0);
  for (const script of scripts) {
    expect(script.origin).toBe(lab.url);
    const response = await fetch(script);
    expect([response.status, (await response.text()).length > 0]).toEqual([200, true]);
  }
});
