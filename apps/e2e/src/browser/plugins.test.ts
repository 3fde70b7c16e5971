import { expect, test } from 'vitest';
import { z } from 'zod';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { expectErrorAt, finish, MARKUP, press, rowWith } from '../support/pages';
import { useServer } from '../support/server';

/** No bundled driver has a config this rich. */
const BusConfig = z.object({
  link: z.discriminatedUnion('transport', [
    z.object({ transport: z.literal('tcp'), host: z.string(), port: z.int().default(502) }),
    z.object({ transport: z.literal('serial'), device: z.string(), baud: z.literal([9600, 19200]).default(9600) }),
  ]),
  login: z.object({ user: z.string(), key: z.string().meta({ format: 'password' }) }).optional(),
  swap_words: z.boolean().default(true).describe('For devices that send the low word first'),
  registers: z.array(
    z
      .object({ address: z.int(), type: z.enum(['int16', 'float32']).default('int16'), scale: z.number().optional() })
      .meta({ id: 'Register', title: 'Register' }),
  ),
});

describeInBrowser('plugins', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const browser = useBrowser(lab);
  const instanceNamed = async (name: string) => (await lab.admin.get(`/plugins?q=${encodeURIComponent(name)}`)).data[0];

  test('the demo rig is offered where there is no instance, and a datapoint moves its output', async () => {
    const page = await browser.open('/plugins');
    const dialog = page.getByRole('dialog');
    await press(rowWith(page, 'System'), 'Delete');
    await dialog.getByText('7 mappings will be lost').waitFor();
    await finish(page, 'Delete instance');
    await press(page, 'Add the demo rig');
    await rowWith(page, 'Demo rig')
      .getByText(/^(Connected|Demo)$/)
      .waitFor();

    await page.getByRole('link', { name: 'Datapoints' }).click();
    await press(page, 'Add datapoint');
    await dialog.getByRole('combobox', { name: 'Channel' }).fill('Heater');
    await page.getByRole('option', { name: 'Heater power' }).click();
    await dialog.getByText('moves the output').waitFor();
    await dialog.getByLabel('Value').fill('250');
    await press(dialog, 'Move the output');
    await expectErrorAt(dialog.getByLabel('Value'), /from 0 to 100/);
    await expectAccessible(page);
    await dialog.getByLabel('Value').fill('42');
    await finish(page, 'Move the output');

    await page.getByRole('link', { name: 'Plugins' }).click();
    await page.getByRole('link', { name: 'Demo rig', exact: true }).click();
    const heater = rowWith(page, 'heater_power');
    await heater.getByText('42 %', { exact: true }).waitFor();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Disable' }).click();
    await dialog.getByText('safe value').waitFor();
    await finish(page, 'Disable instance');
    await heater.getByText('0 %', { exact: true }).waitFor();
    await press(page, 'Enable');
    await page.getByText(/^(Connected|Demo)$/).waitFor();
  });

  test('an instance is created, shows its fault, is mended and has its mappings changed', async () => {
    const page = await browser.open('/plugins');
    const dialog = page.getByRole('dialog');
    await press(page, 'New instance');
    await dialog.getByLabel('Driver').selectOption('system');
    await dialog.getByLabel('Name').fill(MARKUP);
    await dialog.getByLabel('Disk').fill(`${lab.dataDir}/missing`);
    await dialog.getByLabel('Poll interval').fill('5');
    await press(dialog, 'Create');
    await expectErrorAt(dialog.getByLabel('Poll interval'), /50/);
    await expectAccessible(page);
    await dialog.getByLabel('Poll interval').fill('200');
    await finish(page, 'Create');
    await page.getByRole('alert').getByText('missing').waitFor();

    await page.getByRole('link', { name: 'Plugins' }).click();
    await rowWith(page, MARKUP).getByText('missing').waitFor();
    await expectAccessible(page);
    await press(rowWith(page, MARKUP), 'Edit');
    await dialog.getByLabel('Demo mode').check();
    await finish(page, 'Save');
    await rowWith(page, MARKUP).getByText('Demo', { exact: true }).waitFor();

    await page.getByRole('link', { name: MARKUP }).click();
    await press(rowWith(page, 'cpu_percent'), 'Remove');
    await finish(page, 'Remove mapping');
    await lab.admin.pushEvent('Spare');
    await press(page, 'Add mapping');
    await dialog.getByLabel('Name').fill('Processor');
    await dialog.getByLabel('Id in the driver').fill('disk_percent');
    await press(dialog, 'Add');
    await expectErrorAt(dialog.getByLabel('Id in the driver'), /already in use/);
    await expectAccessible(page);
    await dialog.getByLabel('Id in the driver').fill('cpu_percent');
    await dialog.getByLabel('Unit').fill('%');
    await finish(page, 'Add');
    const row = rowWith(page, 'Processor');
    await row.getByText('Not recorded').waitFor();
    await press(row, 'Edit');
    await dialog.getByRole('combobox', { name: 'Channel' }).fill('Spare');
    await page.getByRole('option', { name: 'Spare' }).click();
    await finish(page, 'Save');
    await row.getByText(/\d %/).waitFor();
  });

  test('a form is drawn for unions, optional groups and tables', async () => {
    const page = await browser.open('/system');
    const config_schema = z.toJSONSchema(BusConfig, { io: 'input' });
    await page.route('**/plugins/available', (route) =>
      route.fulfill({ json: [{ id: 'bus', name: 'Bus', config_schema }] }),
    );
    const dialog = page.getByRole('dialog');
    const register = (number: number) => dialog.getByRole('group', { name: `Register ${number}` });
    await page.getByRole('link', { name: 'Plugins' }).click();
    await press(page, 'New instance');
    await dialog.getByLabel('Name').fill('Furnace');
    expect(await dialog.getByLabel(/^Port/).inputValue()).toBe('502');
    await dialog.getByLabel('Transport').selectOption('serial');
    await dialog.getByLabel(/^Device/).fill('/dev/ttyUSB0');
    await dialog.getByLabel('Baud').selectOption('19200');
    for (const number of [1, 2, 3]) {
      await press(dialog, 'Add register');
      await register(number).getByLabel('Address').fill(`${number}0`);
    }
    await register(3).getByLabel('Scale').fill('1e-3');
    await press(dialog, 'Remove Register 1');

    const errors = [{ path: 'config_json.registers.1.address', message: 'Overlaps another register' }];
    await page.route('**/v1/plugins', (route) => route.fulfill({ status: 422, json: { detail: 'Bad', errors } }), {
      times: 1,
    });
    await press(dialog, 'Create');
    await expectErrorAt(register(2).getByLabel('Address'), /Overlaps/);
    await expectAccessible(page);
    await finish(page, 'Create');
    const config = async () => JSON.parse((await instanceNamed('Furnace')).config_json);
    const created = {
      link: { transport: 'serial', device: '/dev/ttyUSB0', baud: 19200 },
      swap_words: true,
      registers: [
        { address: 20, type: 'int16' },
        { address: 30, type: 'int16', scale: 0.001 },
      ],
    };
    expect(await config()).toEqual(created);

    await page.getByText('No mappings yet').waitFor();
    await press(page, 'Edit');
    await dialog.getByLabel('Use Login').check();
    await dialog.getByLabel(/^User/).fill('lab');
    await dialog.locator('input[type=password]').fill('secret');
    await finish(page, 'Save');
    expect(await config()).toEqual({ ...created, login: { user: 'lab', key: 'secret' } });
  });
});
