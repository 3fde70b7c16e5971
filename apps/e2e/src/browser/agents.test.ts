import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { Command } from '../support/command';
import { temporaryFolder } from '../support/folders';
import { expectNoOverflow, finish, PHONE, press, rowWith } from '../support/pages';
import { useServer } from '../support/server';

describeInBrowser('agents', () => {
  const lab = useServer();
  const browser = useBrowser(lab);

  test('an agent is enrolled with the line on the page, given an instance, re-keyed and deleted', async () => {
    const page = await browser.open('/agents');
    const [dialog, row] = [page.getByRole('dialog'), rowWith(page, 'Furnace Pi')];
    await press(page, 'New agent');
    await dialog.getByLabel('Name').fill('Furnace Pi');
    await finish(page, 'Create');
    await row.getByText('Never connected').waitFor();

    const line = page.getByText(/^LABWATCH_TOKEN=/);
    const [, LABWATCH_TOKEN, args] = /=(\S+) labwatch (.*)/.exec(await line.innerText())!;
    const HOME = temporaryFolder();
    const agent = new Command(args.replaceAll("'", '').split(' '), { LABWATCH_TOKEN, HOME }, HOME);
    onTestFinished(async () => void (await agent.signal('SIGKILL')));
    await row.getByText('Online').waitFor();
    await expectAccessible(page);

    await page.getByRole('link', { name: 'Plugins' }).click();
    await press(page, 'New instance');
    await dialog.getByLabel('Name').fill('Pi health');
    await dialog.getByLabel('Agent').selectOption('Furnace Pi');
    await finish(page, 'Create');
    const instance = async () => (await lab.admin.get('/plugins?q=Pi health')).data[0];
    await expect.poll(instance).toMatchObject({ status: 'connected' });

    await page.getByRole('link', { name: 'Agents' }).click();
    await press(row, 'New token');
    await finish(page, 'Replace token');
    await row.getByText('Offline').waitFor();
    expect(await line.innerText()).not.toContain(LABWATCH_TOKEN);
    await page.setViewportSize(PHONE);
    await expectNoOverflow(page);

    await press(row, 'Delete');
    await dialog.getByText('1 plugin instance will be disabled').waitFor();
    await finish(page, 'Delete agent');
    await line.waitFor({ state: 'detached' });
    expect(await instance()).toMatchObject({ enabled: false });
  });
});
