import { describe, expect, it } from 'vitest';
import { ADMIN, useServer } from '../support/server';

const lab = useServer();
const status = async (api, method, path, body?) => (await api.call(method, path, body)).status;
const STREAM = '/ws/datapoints/stream';

describe('signing in', () => {
  it('ignores the case of the e-mail address, and writes a log entry', async () => {
    const api = await lab.signIn(ADMIN.email.toUpperCase(), ADMIN.password);
    expect(await api.get('/auth/me')).toMatchObject({
      email: ADMIN.email,
      role: 'admin',
      admin: true,
      sso_provider: null,
    });
    expect((await api.get('/logs')).data[0].content).toBe('admin signed in.');
  });

  it('gives a wrong password and an unknown account the same answer', async () => {
    const attempt = (email) => lab.api().call('POST', '/auth/login', { email, password: 'not the password' });
    const [wrong, unknown] = [await attempt(ADMIN.email), await attempt('nobody@labwatch.local')];
    expect([wrong.status, wrong.body]).toEqual([401, unknown.body]);
  });

  it('revokes only the token that logs out or is refreshed', async () => {
    const [leaving, refreshing] = [
      await lab.signIn(ADMIN.email, ADMIN.password),
      await lab.signIn(ADMIN.email, ADMIN.password),
    ];
    await leaving.post('/auth/logout');
    const fresh = lab.api((await refreshing.post('/auth/refresh')).access_token);
    const statuses = await Promise.all(
      [leaving, refreshing, fresh, lab.admin].map((api) => status(api, 'GET', '/auth/me')),
    );
    expect(statuses).toEqual([401, 401, 200, 200]);
  });

  it('refuses a token whose signature is missing or wrong', async () => {
    const [header, claims] = lab.admin.token.split('.');
    const unsigned = `${Buffer.from('{"alg":"none"}').toString('base64url')}.${claims}.`;
    for (const token of [unsigned, `${header}.${claims}.AAAA`])
      expect(await status(lab.api(token), 'GET', '/events')).toBe(401);
  });

  it('ends logins and their sockets when the password changes, and counts all of a long one', async () => {
    const viewer = await lab.userWithRole('viewer');
    const socket = await viewer.socket(STREAM);
    const password = 'x'.repeat(80);
    await viewer.put(`/users/${viewer.user.public_id}`, { password });
    expect(await status(viewer, 'GET', '/auth/me')).toBe(401);
    expect(await socket.closed).toBe(1008);
    const login = (attempt) =>
      status(lab.api(), 'POST', '/auth/login', { email: viewer.user.email, password: attempt });
    expect([await login(`${'x'.repeat(79)}y`), await login(password)]).toEqual([401, 200]);
  });
});

describe('users', () => {
  it('may change themselves, but not their role and not others', async () => {
    const viewer = await lab.userWithRole('viewer');
    const own = `/users/${viewer.user.public_id}`;
    await viewer.put(own, { username: 'renamed', role: 'viewer' });
    expect((await viewer.get(own)).username).toBe('renamed');
    expect(await status(viewer, 'PUT', own, { role: 'operator' })).toBe(403);
    expect(await status(viewer, 'GET', `/users/${(await lab.admin.get('/auth/me')).public_id}`)).toBe(403);
  });

  it('always include an admin', async () => {
    const own = `/users/${(await lab.admin.get('/auth/me')).public_id}`;
    expect([await status(lab.admin, 'DELETE', own), await status(lab.admin, 'PUT', own, { role: 'viewer' })]).toEqual([
      409, 409,
    ]);
  });

  it('get 409 at the field when a duplicate loses a race', async () => {
    const create = (email, username) => lab.admin.call('POST', '/users', { email, username, password: 'long enough' });
    const replies = await Promise.all([create('twin@labwatch.local', 'one'), create('TWIN@labwatch.local', 'two')]);
    expect(replies.map((reply) => reply.status).sort()).toEqual([201, 409]);
    expect(replies.find((reply) => reply.status === 409).body.errors[0].path).toBe('email');
  });

  it('lose a right at once when demoted, and leave their measurements behind when deleted', async () => {
    const operator = await lab.userWithRole('operator');
    const event = await operator.pushEvent('Left behind');
    await operator.post('/datapoints', { event_public_id: event, value: 4 });
    const telemetry = await operator.socket('/ws/controller/telemetry');
    await lab.admin.put(`/users/${operator.user.public_id}`, { role: 'viewer' });
    expect(await status(operator, 'POST', '/datapoints', { event_public_id: event, value: 5 })).toBe(403);
    expect(await telemetry.closed).toBe(1008);
    await lab.admin.delete(`/users/${operator.user.public_id}`);
    expect(await status(operator, 'GET', '/events')).toBe(401);
    expect((await lab.admin.get(`/datapoints?event_public_id=${event}`)).total).toBe(1);
  });
});

describe('API tokens', () => {
  const mint = (fields) => lab.admin.post('/tokens', { name: 'Script', ...fields });

  it.each([
    ['full', [200, 200, 201, 201]],
    ['read', [200, 200, 403, 403]],
    ['ingest', [403, 403, 201, 403]],
  ])('with the scope %s do only that', async (scope, expected) => {
    const event = await lab.admin.pushEvent(`Scope ${scope}`);
    const api = lab.api((await mint({ scope })).token);
    expect([
      await status(api, 'GET', '/events'),
      await status(api, 'POST', '/datapoints/series', { event_public_ids: [event] }),
      await status(api, 'POST', '/datapoints', { event_public_id: event, value: 1 }),
      await status(api, 'POST', '/tokens', { name: 'Another' }),
    ]).toEqual(expected);
  });

  it('are shown once, stored as a hash, note their use, and close their sockets when deleted', async () => {
    const { token, public_id } = await mint({ name: 'Once' });
    const socket = await lab.api(token).socket(STREAM);
    await expect.poll(() => socket.frames[0]?.type).toBe('connected');
    const listed = (await lab.admin.get('/tokens?q=once')).data;
    expect(listed).toMatchObject([{ public_id, last_used_at: expect.any(String) }]);
    expect(JSON.stringify([listed, await lab.sql('SELECT * FROM api_tokens'), lab.output()])).not.toContain(token);
    await lab.admin.delete(`/tokens/${public_id}`);
    expect(await socket.closed).toBe(1008);
  });

  it('stop working when they expire', async () => {
    expect(await status(lab.admin, 'POST', '/tokens', { name: 'Old', expires_at: '2020-01-01T00:00:00Z' })).toBe(422);
    const { token, public_id } = await mint({ expires_at: '2100-01-01T00:00:00Z' });
    await lab.sql('UPDATE api_tokens SET expires_at = now() WHERE id = $1', [public_id]);
    expect(await status(lab.api(token), 'GET', '/events')).toBe(401);
  });
});

it('lends a download ticket for one URL only, and not as a login', async () => {
  const { ticket } = await lab.admin.post('/auth/download-link', { path: '/api/v1/events?q=a,b' });
  expect(await status(lab.api(), 'GET', `/events?q=a%2Cb&ticket=${ticket}`)).toBe(200);
  expect(await status(lab.api(), 'GET', `/events?q=c&ticket=${ticket}`)).toBe(401);
  expect(await status(lab.api(), 'GET', `/users?q=a,b&ticket=${ticket}`)).toBe(401);
  expect(await status(lab.api(ticket), 'GET', '/events?q=a,b')).toBe(401);
});
