import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { expectErrorAt, finish, press, rowWith } from '../support/pages';
import { useServer } from '../support/server';

describeInBrowser('outputs', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const browser = useBrowser(lab);

  test('a timed hold and an interlock show on the widget and the commands page, where they are released', async () => {
    const dashboard = (await lab.admin.post('/plugins/demo')).public_id;
    const probe = await lab.admin.pushEvent('Probe');
    const page = await browser.open(`/dashboards/${dashboard}`);
    const heater = page.getByRole('region', { name: 'Heater', exact: true });
    await heater.getByText('0 %', { exact: true }).waitFor();
    await heater.getByRole('button', { name: 'Time limit' }).click();
    await page.getByRole('menuitem', { name: '15 min' }).click();
    // A command expires if the machine stalls, and a user would then send it again.
    await expect
      .poll(async () => {
        await heater.getByRole('textbox').fill('40');
        await press(heater, 'Apply');
        return (await lab.admin.get('/holds')).length;
      })
      .toBe(1);
    await heater.getByText('Commanded 40 %', { exact: true }).waitFor();
    await heater.getByText('40 %', { exact: true }).waitFor();
    await heater.getByText('Safe value in').waitFor();

    const other = await browser.open('/rules/new');
    await other.getByRole('textbox', { name: 'Name' }).fill('Too hot');
    await other.getByRole('combobox', { name: 'Channel' }).fill('Probe');
    await other.getByRole('option', { name: 'Probe' }).click();
    await other.getByLabel('Threshold', { exact: true }).fill('50');
    await other.getByLabel('Action', { exact: true }).selectOption('command');
    await other.getByRole('combobox', { name: 'Output' }).fill('Heater');
    await other.getByRole('option', { name: 'Heater power' }).click();
    await other.getByLabel('Held value').fill('200');
    await press(other, 'Create rule');
    await expectErrorAt(other.getByLabel('Held value'), /from 0 to 100/);
    await other.getByLabel('Held value').fill('5');
    await press(other, 'Create rule');
    await rowWith(other, 'Too hot').getByText('Interlock').waitFor();

    await other.getByRole('link', { name: 'Commands' }).click();
    await lab.admin.post('/datapoints', { event_public_id: probe, value: 60 });
    await heater.getByText('Held by “Too hot”', { exact: true }).waitFor();
    await heater.getByText('5 %', { exact: true }).waitFor();
    await heater.getByRole('textbox').fill('40');
    expect(await heater.getByRole('button', { name: 'Apply' }).isDisabled()).toBe(true);
    await rowWith(other, 'Too hot').getByText('Success').waitFor();
    await expectAccessible(other);
    await expectAccessible(page);

    await press(other, 'Release');
    await finish(other, 'Release interlock');
    await other.getByText('No output is held.').waitFor();
    await heater.getByText('Held by').waitFor({ state: 'detached' });
  });
});
