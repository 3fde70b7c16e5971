import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { button, input, recordTexts } from '../support/locators';
import { useServer } from '../support/server';

describeInBrowser('webhooks', () => {
  const lab = useServer({ WEBHOOK_RETRY_SECONDS: '0.1' });
  const browser = useBrowser(lab);

  const receiver = { url: '', status: 200, requests: [] as { headers: IncomingHttpHeaders; body: string }[] };
  beforeAll(async () => {
    const server = createServer(async (request, response) => {
      receiver.requests.push({ headers: request.headers, body: await text(request) });
      response.writeHead(receiver.status).end();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    receiver.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return () => void server.close().closeAllConnections();
  });

  /** Presses the test button, expects the page to report the outcome, and gives what the receiver got. */
  async function sendTest(page: Page, outcome: RegExp) {
    const texts = await recordTexts(page);
    const before = receiver.requests.length;
    await button(page, 'Send a test').click();
    await expect.poll(texts).toMatch(outcome);
    return receiver.requests[before];
  }

  test('a webhook is written, tested, edited without losing its secrets, paused, retried and deleted', async () => {
    const name = 'Bridge <i>"1"</i>';
    const [secret, key] = ['a shared secret', 'the-api-key'];
    const page = await browser.open('/webhooks');
    await page.getByRole('link', { name: 'Add the first webhook' }).click();
    await input(page, 'Name').fill(name);
    await input(page, 'URL *').fill('not an address');
    await input(page, 'Alarm raised').uncheck();
    await input(page, 'Alarm cleared').uncheck();
    await input(page, 'Experiment started').check();
    await input(page, 'Secret').fill(secret);
    await input(page, 'X-Webhook-Signature covers').selectOption('The body alone');
    await button(page, 'Add a header').click();
    await input(page, 'Name of header 1').fill('X-Api-Key');
    await input(page, 'Value of header 1').fill(key);

    await input(page, 'Template').fill('{\n"run": "{% nonsense %}"\n}');
    await page.getByRole('note', { name: 'The line at fault' }).getByText('2 │ "run"').waitFor();
    await expectAccessible(page);
    await input(page, 'Template').fill('{"run": "');
    await page.getByRole('group', { name: 'Insert a variable' }).getByText('experiment', { exact: true }).click();
    await page.keyboard.type('"}');
    await page
      .getByRole('group', { name: 'Preview' })
      .getByText(/"run": "\w/)
      .waitFor();
    await button(page, 'Create webhook').click();
    await expect.poll(() => input(page, 'URL *').getAttribute('aria-invalid')).toBe('true');
    await input(page, 'URL *').fill(`${receiver.url}/bridge`);
    await button(page, 'Create webhook').click();

    await button(page, 'Edit').click();
    await input(page, 'Name of header 1').waitFor();
    expect([await input(page, 'Secret').inputValue(), await input(page, 'Value of header 1').inputValue()]).toEqual([
      '',
      '',
    ]);
    await button(page, 'Add a header').click();
    await input(page, 'Name of header 2').fill('X-Room');
    await input(page, 'Value of header 2').fill('12');
    await button(page, 'Save').click();
    const { headers, body } = await sendTest(page, /accepted the test \(200\)/);
    const signature = createHmac('sha256', secret).update(body).digest('hex');
    expect(headers).toMatchObject({ 'x-api-key': key, 'x-room': '12', 'x-webhook-signature': signature });
    await page.getByRole('row', { name: 'Delivered' }).getByText('Test', { exact: true }).waitFor();

    await page.getByRole('link', { name: 'Webhooks' }).click();
    await page.getByRole('row', { name }).getByText('Working').filter({ visible: true }).waitFor();
    await button(page, 'Pause all').click();
    await button(page.getByRole('dialog'), 'Pause all').click();
    await page.getByText('Notices wait, and nobody is told').waitFor();
    receiver.status = 500;
    await lab.admin.post('/experiments', { name: 'Run "7"' });
    await page.getByText('1 waiting').filter({ visible: true }).waitFor();
    await expectAccessible(page);
    await button(page, 'Resume').click();

    await page.getByRole('link', { name: 'Deliveries' }).click();
    await input(page, 'Status').selectOption('Given up');
    await page.waitForURL(/status=dead_letter/);
    const delivery = page.getByRole('row', { name: /Run "7".*Given up/ });
    await delivery.getByText('500').waitFor();
    await button(delivery, 'Show details').click();
    await page.getByRole('dialog').getByText('"type": "experiment.started"').waitFor();
    await expectAccessible(page);
    await button(page.getByRole('dialog'), 'Close').click();
    receiver.status = 200;
    await button(delivery, 'Retry now').click();
    await page.getByText('No deliveries match').waitFor();
    await input(page, 'Status').selectOption('Delivered');
    await page
      .getByRole('row', { name: /Run "7".*Delivered/ })
      .getByRole('link', { name })
      .click();
    expect(JSON.parse(receiver.requests.at(-1)!.body)).toEqual({ run: 'Run "7"' });

    await button(page, 'Delete').click();
    await page.getByText('delivery log will be lost').waitFor();
    await button(page, 'Delete webhook').click();
    await page.getByText('No webhooks yet').waitFor();
  });

  test('a preset asks for what its service needs, and keeps its key through an edit', async () => {
    const presets: { id: string; name: string; url_label: string; unavailable: string; fields: { label: string }[] }[] =
      await lab.admin.get('/webhooks/presets');
    const [email, pager] = ['email', 'pagerduty'].map((id) => presets.find((preset) => preset.id === id)!);
    const page = await browser.open('/webhooks/new');
    await input(page, 'Send to').selectOption(email.name);
    await page.getByText(email.unavailable, { exact: true }).waitFor();
    expect(await input(page, 'Secret').count()).toBe(0);

    await input(page, 'Send to').selectOption(pager.name);
    await page.getByRole('group', { name: 'Preview' }).getByText('"event_action": "trigger"').waitFor();
    await input(page, `${pager.url_label} *`).fill(`${receiver.url}/pager`);
    const key = '0123456789abcdef0123456789abcdef';
    await input(page, `${pager.fields[0].label} *`).fill(key);
    await button(page, 'Create webhook').click();
    await button(page, 'Edit').click();
    await page.getByPlaceholder('Stored. Type to replace it').waitFor();
    await input(page, 'Template').fill('Look at the lab');
    await button(page, 'Save').click();
    receiver.status = 400;
    const { body } = await sendTest(page, /The test of .* failed: .*400/);
    expect(JSON.parse(body)).toMatchObject({
      routing_key: key,
      payload: { summary: expect.stringContaining('Look at the lab') },
    });
  });
});
