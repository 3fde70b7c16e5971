import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { expect, inject, it, onTestFinished } from 'vitest';
import { query } from '../support/database';
import { freePort } from '../support/ports';
import { startReceiver } from '../support/receiver';
import { ADMIN, useServer } from '../support/server';
import { addWebhook, EXPERIMENT_EVENTS, startExperiment } from '../support/webhooks';

const smtpPort = await freePort();
const lab = useServer({
  LOCAL_AGENT: 'true',
  WEBHOOK_RETRY_SECONDS: '0,0',
  WEBHOOK_TIMEOUT_SECONDS: '120',
  STATUS_SETTLE_SECONDS: '0.1',
  SMTP_URL: `smtp://lab:p%40ss@127.0.0.1:${smtpPort}`,
  SMTP_FROM: 'Labwatch <lab@example.org>',
});

const hmac = (secret, text) => createHmac('sha256', secret).update(text).digest('hex');
const health = async (name) =>
  (await lab.admin.get('/system/health')).components.find(({ component }) => component === name);

async function pause() {
  const resume = async () => void (await lab.admin.put('/webhooks/config', { paused: false }));
  await lab.admin.put('/webhooks/config', { paused: true });
  onTestFinished(resume);
  return resume;
}

it.each([
  [{ url: 'file:///hook' }, /^url: .*http/],
  [{ url: 'nowhere' }, /^url: /],
  [{ url: 'mailto:nobody' }, /^url: .*e-mail/],
  [{ events: [] }, /^events: /],
  [{ rule_public_ids: ['mistyped'] }, /^rule_public_ids: No rule/],
  [{ secret: 'whsec_!' }, /^secret: .*base64/],
  [{ headers: { 'X-Key': 'a\r\nb: c' } }, /^headers/],
  [{ headers: { 'Content-Length': '1' } }, /set by the server/],
  [{ headers: { 'X-Key': null } }, /no stored value/],
  [{ preset: 'pagerduty' }, /^preset_options.routing_key/],
  [{ template: '{\n"a": 1\n{% if %}' }, /^template: .*line 3/],
  [{ template: '{\n"a": {{ experiment }}\n}' }, /^template: .*JSON on line 2/],
])('refuses %o', async (fields, detail) => {
  const body = { url: `${lab.url}/unused`, events: EXPERIMENT_EVENTS, enabled: false, ...fields };
  expect(await lab.admin.call('POST', '/webhooks', body)).toMatchObject({
    status: 422,
    body: { detail: expect.stringMatching(detail) },
  });
});

it('signs in both styles, and neither stores nor shows a secret in the clear', async () => {
  const secret = `whsec_${btoa('a key of some length')}`;
  const hook = await addWebhook(lab, { secret, headers: { 'X-Key': 'hidden-value' } });
  const { url, events } = await lab.admin.get(hook.path);
  expect((await lab.admin.call('POST', '/webhooks', { url, events })).status).toBe(409);
  await lab.admin.post(`${hook.path}/test`);
  await lab.admin.put(hook.path, { secret: 's3cret', signature_scheme: 'body', headers: { 'x-key': null, B: 'b' } });
  expect(await lab.admin.post(`${hook.path}/test`, {})).toMatchObject({ status: 'delivered', response_code: 200 });

  const [first, second] = hook.requests;
  expect(new Webhook(secret).verify(first.body, first.headers)).toMatchObject({ test: true });
  expect(first.headers['x-webhook-signature']).toBe(
    hmac(secret, `${first.headers['x-webhook-timestamp']}.${first.body}`),
  );
  expect(new Webhook(btoa('s3cret')).verify(second.body, second.headers)).toMatchObject({ test: true });
  expect(second.headers).toMatchObject({ 'x-webhook-signature': hmac('s3cret', second.body), 'x-key': 'hidden-value' });
  const visible = [await lab.admin.get('/webhooks'), await lab.sql('TABLE webhooks'), await hook.log(), lab.output()];
  expect(JSON.stringify(visible)).not.toMatch(/s3cret|hidden-value/);
});

it('sends a template with its values escaped, and previews it', async () => {
  const template = '{"text": "{% if type == "experiment.started" %}Go{% else %}End{% endif %} {{ experiment }}"}';
  const preview = await lab.admin.post('/webhooks/preview', { template, event_type: 'experiment.stopped' });
  expect(JSON.parse(preview.body)).toEqual({ text: 'End Example run' });
  const hook = await addWebhook(lab, { template });
  const id = await startExperiment(lab, 'Δp "1" \\');
  await lab.admin.put(`/experiments/${id}/stop`);
  await lab.admin.put(`/experiments/${id}/stop`);
  await hook.reaches('delivered', 'delivered');
  expect(hook.requests.map(({ json }) => json.text)).toEqual(['Go Δp "1" \\', 'End Δp "1" \\']);
});

it('disables a webhook on 410, heeds Retry-After, and does not repeat what PagerDuty refuses', async () => {
  const gone = await addWebhook(lab, {}, 410);
  const busy = await addWebhook(lab, {}, (response) => response.writeHead(429, { 'Retry-After': '3000' }).end());
  const pager = await addWebhook(lab, { preset: 'pagerduty', preset_options: { routing_key: 'R0UT1NG' } }, 400);
  await startExperiment(lab);
  await Promise.all([gone.reaches('dead_letter'), busy.reaches('failed'), pager.reaches('dead_letter')]);
  expect(await lab.admin.get(gone.path)).toMatchObject({
    enabled: false,
    disabled_reason: expect.stringContaining('410'),
  });
  expect(pager.requests.map(({ json }) => json.routing_key)).toEqual(['R0UT1NG']);
  expect(JSON.stringify([await lab.admin.get(pager.path), await lab.sql('TABLE webhooks')])).not.toContain('R0UT1NG');
  const [held] = await busy.log();
  expect(Date.parse(held.next_attempt_on) - Date.parse(held.created_on)).toBeGreaterThanOrEqual(3_000_000);
  expect(await health('webhooks')).toMatchObject({ status: 'warning', message: expect.stringContaining('3 of 3') });

  busy.answer = 200;
  await lab.admin.put(busy.path, { name: 'Repaired' });
  await busy.reaches('delivered');
});

it('keeps all that exceeds the burst or meets a pause', async () => {
  const hook = await addWebhook(lab);
  const resume = await pause();
  await Promise.all(Array.from({ length: 103 }, () => startExperiment(lab)));
  await expect.poll(() => lab.admin.get(hook.path)).toMatchObject({ waiting: 103 });
  expect(hook.requests).toEqual([]);
  await resume();
  await expect.poll(() => lab.admin.get(hook.path)).toMatchObject({ waiting: 0, dead_letters: 0 });
  expect(hook.requests).toHaveLength(103);
});

it('coalesces waiting readings, but not the notices of a rule, and filters by rule', async () => {
  const resume = await pause();
  const event_public_id = await lab.admin.pushEvent('Oven');
  const rule = { event_public_id, operator: 'gt', threshold: 0, action_type: 'webhook', cooldown_seconds: 0 };
  const addRule = (name) => lab.admin.post('/rules', { ...rule, name, webhook_event_type: 'sensor.reading' });
  const [{ public_id }] = [await addRule('Wanted'), await addRule('Unwanted')];
  const hook = await addWebhook(lab, { events: ['sensor.reading'], rule_public_ids: [public_id] });
  const values = (payloads, rule?) =>
    payloads.filter((each) => each.sensor === event_public_id && each.rule === rule).map(({ value }) => value);
  const waiting = async () => (await hook.log()).map(({ payload }) => payload);
  for (const value of [1, 2]) {
    await lab.admin.post('/datapoints', { event_public_id, value });
    await expect.poll(async () => values(await waiting())).toEqual([value]);
  }
  await resume();
  const received = (rule?) =>
    values(
      hook.requests.map(({ json }) => json),
      rule,
    ).sort();
  await expect.poll(() => [received(), received('Wanted'), received('Unwanted')]).toEqual([[2], [1, 2], []]);
});

it('sends e-mail through an SMTP server, and names a recipient whom it refuses', async () => {
  const mails: string[] = [];
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onAuth: ({ password }, _, done) => (password === 'p@ss' ? done(null, { user: 'lab' }) : done(new Error('Wrong'))),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('gone') ? new Error('Unknown user') : null),
    onData: (stream, _, done) => void stream.toArray().then((chunks) => (mails.push(chunks.join('')), done())),
  });
  await once(smtp.listen(smtpPort, '127.0.0.1'), 'listening');
  onTestFinished(() => void smtp.close());
  const hook = await addWebhook(lab, { url: 'mailto:duty@example.org,gone@example.org' });
  await startExperiment(lab, 'Night\r\nBcc: other@example.org');
  await hook.reaches('delivered');
  expect(mails[0].split('\r\n\r\n')[0]).toMatch(/^Subject: Experiment started: Night Bcc/m);
  expect((await hook.log())[0].last_error).toBe('The mail server refused gone@example.org.');
});

it('reports a failing device once, also over a restart, and then its recovery', async () => {
  const hook = await addWebhook(lab, { events: ['device.down', 'device.recovered'] });
  const config_json = JSON.stringify({ poll_interval_ms: 50, disk_path: '/no/such/folder' });
  const { public_id } = await lab.admin.post('/plugins', { plugin_id: 'system', instance_name: 'Probe', config_json });
  await hook.reaches('delivered');
  await lab.sql(`INSERT INTO webhook_deliveries (webhook_id, event_type, payload, status, created_on)
    SELECT id, 'device.down', '{}', 'dead_letter', now() - interval '29 days' FROM webhooks`);
  await lab.stop();
  await lab.start();
  await expect.poll(() => lab.admin.get(`/plugins/${public_id}`)).toMatchObject({ status: 'error' });
  await lab.admin.put(`/plugins/${public_id}`, { demo_mode: true });
  // The log has also lost the entry that was over four weeks old.
  await hook.reaches('delivered', 'delivered');
  expect(hook.requests.map(({ json }) => json)).toMatchObject([
    { type: 'device.down', device: 'Probe', message: expect.stringContaining('/no/such/folder') },
    { type: 'device.recovered', device: 'Probe' },
  ]);
});

it('reports an outage of the database once it is over', async () => {
  const hook = await addWebhook(lab, { events: ['system.health_changed'] });
  const name = new URL(lab.databaseUrl).pathname.slice(1);
  const cluster = (sql) => query(inject('clusterUrl'), sql);
  await cluster(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await expect
    .poll(() => cluster(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`))
    .toEqual([]);
  await expect.poll(() => lab.output()).toContain('The component database has the status error');
  await cluster(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  const statuses = () =>
    hook.requests.filter(({ json }) => json.component === 'database').map(({ json }) => json.status);
  await expect.poll(statuses).toEqual(['error', 'ok']);
});

it('holds the heartbeat back, and says why, until the secrets fit a changed SECRET_KEY', async () => {
  const monitor = await startReceiver();
  const hook = await addWebhook(lab, { secret: 'old' });
  await lab.stop();
  await lab.start({ SECRET_KEY: 'k'.repeat(32), HEARTBEAT_URL: monitor.url, HEARTBEAT_SECONDS: '0.1' });
  lab.admin = await lab.signIn(ADMIN.email, ADMIN.password);
  expect((await lab.admin.post(`${hook.path}/test`)).last_error).toContain('SECRET_KEY changed');
  expect(await health('webhooks')).toMatchObject({ status: 'error' });
  await expect.poll(async () => (await health('heartbeat')).message).toContain('held back');
  expect(monitor.requests).toEqual([]);

  await lab.admin.put(hook.path, { secret: 'new' });
  expect(await lab.admin.post(`${hook.path}/test`)).toMatchObject({ status: 'delivered' });
  await expect.poll(() => monitor.requests.length).toBeGreaterThan(1);
});
