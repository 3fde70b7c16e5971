import type { Locator } from 'playwright-core';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { describeWithPymodbus, useDevices } from '../support/devices';
import { guarded, serveDevice } from '../support/json-device';
import { expectErrorAt, finish, MARKUP, press } from '../support/pages';
import { useServer } from '../support/server';

/** A stalled machine can make the device time out, which ends the test as it would for a user, who presses again. */
const shows = (dialog: Locator, button: string, text: string) =>
  expect
    .poll(async () => {
      const start = dialog.getByRole('button', { name: button, disabled: false });
      const timedOut = /did not|no reply|does not answer/.test(await dialog.innerText());
      if (timedOut && (await start.isVisible())) await start.click();
      return dialog.innerText();
    })
    .toContain(text);

describeInBrowser('setting up a device', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const browser = useBrowser(lab);

  test('its values are discovered and previewed live, and its secret stays on the server', async () => {
    let volts = 229.01;
    const url = await serveDevice(guarded('Bearer abc', () => ({ mains: { volts }, uptime: 5, [MARKUP]: 1 })));
    const page = await browser.open('/plugins');
    const dialog = page.getByRole('dialog');
    const preview = dialog.getByRole('region', { name: 'Connection test' });
    const finding = (hasText: string) => dialog.getByRole('listitem').filter({ hasText });

    await press(page, 'New instance');
    await dialog.getByLabel('Driver').selectOption('http-json');
    await dialog.getByLabel('Name').fill('Meter');
    await press(dialog, 'Test connection');
    await expectErrorAt(dialog.getByLabel('URL'), /http:\/\//);
    await dialog.getByLabel('URL').fill(url);
    await press(dialog, 'Test connection');
    await shows(dialog, 'Test connection', 'Check the authentication header');

    await dialog.getByLabel('Use Authentication header').check();
    await dialog.locator('input[type=password]').fill('Bearer abc');
    await press(dialog, 'Discover');
    await shows(dialog, 'Discover', '3 findings');
    await press(finding('uptime'), 'Ignore');
    await press(finding('mains.volts'), 'Accept');
    await dialog.getByLabel('Unit').fill('V');
    await press(dialog, 'Test connection');
    await shows(dialog, 'Test connection', '229.01 V');
    volts = 231.5;
    await shows(dialog, 'Test connection', '231.5 V');
    await expectAccessible(page);
    await dialog.getByLabel('Unit').fill('Volt');
    await preview.waitFor({ state: 'detached' });
    await finish(page, 'Create');

    await page.getByText('Connected', { exact: true }).waitFor();
    await page.getByRole('button', { name: 'Edit', exact: true }).first().click();
    expect(await dialog.getByPlaceholder('Stored. Type to replace it').inputValue()).toBe('');
    await dialog.getByLabel('Scale').fill('2');
    await press(dialog, 'Test connection');
    await shows(dialog, 'Test connection', '463 Volt');
    await finish(page, 'Save');
    expect((await lab.admin.get('/plugins?q=Meter')).data).toMatchObject([
      { stored_secrets: ['auth.value'], channel_mappings: [{ channel_id: 'mains.volts' }] },
    ]);
  });

  describeWithPymodbus('on Modbus', () => {
    const devices = useDevices();

    test('229.01 V in the wrong byte order is previewed under each, and the right one is picked', async () => {
      const registers = [{ name: 'Voltage', address: 20, type: 'float32', unit: 'V' }];
      const config_json = JSON.stringify({ connection: await devices.pymodbus('tcp'), registers });
      const { public_id } = await lab.admin.post('/plugins', {
        plugin_id: 'modbus',
        instance_name: 'Mains',
        config_json,
      });
      const page = await browser.open(`/plugins/${public_id}`);
      const dialog = page.getByRole('dialog');
      await page.getByText('Connected', { exact: true }).waitFor();
      await page.getByRole('button', { name: 'Edit', exact: true }).first().click();
      await press(dialog, 'Test connection');
      await shows(dialog, 'Test connection', ': 229.01 V');
      await expectAccessible(page);
      await dialog.getByRole('button', { name: ': 229.01 V' }).click();
      await shows(dialog, 'Test connection', '\n229.01 V');
      await finish(page, 'Save');
      const saved = JSON.parse((await lab.admin.get(`/plugins/${public_id}`)).config_json);
      expect(saved.registers).toMatchObject([{ name: 'Voltage', order: 'CDAB' }]);
    });
  });
});
