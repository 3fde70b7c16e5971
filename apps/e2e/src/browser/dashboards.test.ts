import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { useServer } from '../support/server';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const idOf = (page: Page) => /dashboards\/([^/?]+)/.exec(page.url())![1];

async function pick(page: Page, menu: string, item: string) {
  await button(page, menu).click();
  // By name, because the menu that was used before may still be fading out.
  const dropdown = page.getByRole('menu', { name: menu, exact: true });
  await dropdown.getByRole('menuitem', { name: item, exact: true }).click();
}

async function submit(page: Page, name: string) {
  await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

async function choose(page: Page, label: string, option: string) {
  await page.getByRole('dialog').getByRole('combobox', { name: label }).fill(option);
  await page.getByRole('option', { name: option }).click();
  await page.getByRole('dialog').getByRole('heading').click();
}

async function drag(page: Page, from: { x: number; y: number }, right: number, down: number) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + right, from.y + down, { steps: 5 });
  await page.mouse.up();
}

describeInBrowser('dashboards', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const browser = useBrowser(lab);

  const widgetsOf = async (id: string) => (await lab.admin.get(`/dashboards/${id}`)).widgets;

  test('a dashboard is built, arranged by mouse and keyboard, shared and deleted', async () => {
    const flow = await lab.admin.pushEvent('Coolant flow');
    const level = await lab.admin.pushEvent('Tank level');
    await lab.admin.post('/datapoints', { event_public_id: level, value: 37.5 });
    const [owner, colleague] = [await lab.userWithRole('operator'), await lab.userWithRole('operator')];
    const page = await browser.open('/dashboards', { user: owner.user });
    const dialog = page.getByRole('dialog');
    await button(page, 'New dashboard').click();
    await dialog.getByLabel('Name').fill('Loop');
    await submit(page, 'Create');

    await button(page, 'Add widget').click();
    await dialog.getByRole('radio', { name: 'Gauge' }).click();
    await dialog.getByLabel('Scale from').fill('low');
    await button(page, 'Add').click();
    await dialog.getByText('Choose a channel').waitFor();
    await dialog.getByText('Must be a number').waitFor();
    await dialog.getByLabel('Scale from').fill('-20');
    await dialog.getByRole('combobox', { name: 'Channel' }).click();
    await page.getByRole('option', { name: 'Tank level' }).waitFor();
    await expectAccessible(page);
    await choose(page, 'Channel', 'Tank level');
    await submit(page, 'Add');
    await card(page, 'Tank level').getByText('-20').waitFor();

    const note = '<img src=x onerror=alert(1)> **as typed**';
    await button(page, 'Add widget').click();
    await dialog.getByRole('radio', { name: 'Text' }).click();
    await dialog.getByRole('textbox', { name: 'Text' }).fill(note);
    await submit(page, 'Add');
    await card(page, 'Text').getByText(note).waitFor();

    const id = idOf(page);
    const placeOf = async (title: string) => (await widgetsOf(id)).find((widget) => widget.title === title);
    const restingBox = async () => {
      await page.getByText('Changes are saved as you make them').waitFor();
      await card(page, 'Text').hover();
      return (await card(page, 'Text').boundingBox())!;
    };
    // The grid can miss a synthetic drag that comes while it redraws. Each aims at a fixed spot, so it can be repeated.
    const dragUntil = (place, grip, target) =>
      expect
        .poll(async () => {
          const from = grip(await restingBox());
          await drag(page, from, target.x - from.x, target.y - from.y);
          await restingBox();
          return placeOf('Text');
        })
        .toMatchObject(place);
    const box = await restingBox();
    const corner = ({ x, y, width, height }) => ({ x: x + width - 10, y: y + height - 10 });
    const title = ({ x, y }) => ({ x: x + 100, y: y + 20 });
    const grown = { ...box, width: (box.width * 4) / 3, height: box.height + 92 };
    await dragUntil({ x: 3, y: 0, w: 4, h: 3 }, corner, corner(grown));
    await dragUntil({ x: 6, y: 0, w: 4, h: 3 }, title, title({ ...box, x: box.x + box.width + 12 }));
    await button(page, 'Move or resize Tank level').focus();
    for (const key of ['Shift+ArrowRight', 'Shift+ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowDown'])
      await page.keyboard.press(key);
    await expect.poll(() => placeOf('Tank level')).toMatchObject({ x: 3, y: 3, w: 4, h: 3 });
    await page.keyboard.press('ArrowUp');
    await expect.poll(() => placeOf('Tank level')).toMatchObject({ x: 3, y: 0 });
    await expectAccessible(page);

    await pick(page, 'Change Tank level', 'Duplicate');
    await pick(page, 'Change Tank level (copy)', 'Edit');
    await dialog.getByRole('radio', { name: 'Table' }).click();
    await choose(page, 'Channels', 'Coolant flow');
    await dialog.getByLabel('Title').fill('Both');
    await submit(page, 'Save');
    await pick(page, 'Change Text', 'Remove');
    await submit(page, 'Remove widget');
    await button(page, 'Done').click();
    await lab.admin.post('/datapoints', { event_public_id: flow, value: 4.25 });
    await card(page, 'Both')
      .getByRole('row', { name: /Coolant flow 4\.25/ })
      .waitFor();
    await card(page, 'Both')
      .getByRole('row', { name: /Tank level 37\.5/ })
      .waitFor();
    await card(page, 'Text').waitFor({ state: 'detached' });

    await pick(page, 'Actions for Loop', 'Rename');
    await dialog.getByLabel('Name').fill('Cooling');
    await submit(page, 'Rename');
    expect((await colleague.call('GET', `/dashboards/${id}`)).status).toBe(403);
    await pick(page, 'Actions for Cooling', 'Share');
    await dialog.getByRole('switch', { name: 'Share with everyone' }).click();
    await dialog.getByText('Everyone who signs in sees it').waitFor();
    expect(await dialog.getByLabel('Link', { exact: true }).inputValue()).toBe(`${lab.url}/dashboards/${id}`);
    await submit(page, 'Close');

    const other = await browser.open(`/dashboards/${id}`, { user: colleague.user });
    await button(other, 'Actions for Cooling').click();
    await expect
      .poll(() => other.getByRole('menuitem').allInnerTexts())
      .toEqual(['Kiosk mode', 'Share', 'Export as JSON', 'Duplicate']);
    expect(await button(other, 'Edit').count()).toBe(0);
    await other.getByRole('menuitem', { name: 'Duplicate' }).click();
    await submit(other, 'Duplicate');
    await button(other, 'Edit').waitFor();
    expect(await widgetsOf(idOf(other))).toHaveLength(2);

    await pick(page, 'Actions for Cooling', 'Delete');
    await submit(page, 'Delete dashboard');
    await page.getByRole('link', { name: 'Overview' }).waitFor();
    await expectAccessible(page);
    expect((await lab.admin.call('GET', `/dashboards/${id}`)).status).toBe(404);
  });

  test('an exported file finds its channels by id or by name, and a bad file says what is wrong', async () => {
    const ids: string[] = [];
    for (const name of ['Renamed', 'Recreated', 'Replaced', 'Gone']) ids.push(await lab.admin.pushEvent(name));
    const [event_public_id, ...event_public_ids] = ids;
    const config_json = JSON.stringify({ event_public_ids });
    const widget = { widget_type: 'line_chart', title: 'All', x: 2, w: 7, event_public_id, config_json };
    await lab.admin.post('/dashboards', { name: 'Portable', widgets: [widget] });
    const page = await browser.open('/dashboards');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      pick(page, 'Actions for Portable', 'Export as JSON'),
    ]);
    expect(download.suggestedFilename()).toBe('Portable.json');
    const text = await readFile(await download.path(), 'utf8');

    await lab.admin.put(`/events/${event_public_id}`, { name: 'New name' });
    for (const id of event_public_ids) await lab.admin.delete(`/events/${id}`);
    const found = [await lab.admin.pushEvent('Recreated'), await lab.admin.pushEvent('Stand-in')];

    await button(page, 'Import').click();
    for (const [content, message] of [
      [text.slice(0, 80), 'This file is not JSON'],
      ['{"panels": []}', 'not a dashboard exported from Labwatch'],
      [text.replace('"w": 7', '"w": 70'), 'Widget 1 needs a whole number from 1 to 12 as its w'],
      [text.replace('line_chart', 'constructor'), 'Widget 1 needs one of these as its widget_type'],
      [text, 'This server lacks these 2 channels'],
    ]) {
      const file = { name: 'file.json', mimeType: 'application/json', buffer: Buffer.from(content) };
      await page.locator('input[type=file]').setInputFiles(file);
      await page.getByRole('dialog').getByText(message).waitFor();
    }
    await choose(page, 'Replaced', 'Stand-in');
    await expectAccessible(page);
    await submit(page, 'Import');
    await card(page, 'All').waitFor();
    expect(await widgetsOf(idOf(page))).toMatchObject([
      { ...widget, config_json: JSON.stringify({ event_public_ids: found }) },
    ]);
  });

  test('an output moves only when an operator means it, and its state is never guessed', async () => {
    const page = await browser.open('/dashboards');
    const sent: number[] = [];
    page.on('request', (request) => {
      if (request.method() === 'POST' && /\/(commands|datapoints)$/.test(request.url()))
        sent.push(request.postDataJSON().value);
    });
    await button(page, 'Add the demo rig').click();
    const heater = card(page, 'Heater');
    const input = heater.getByRole('textbox');
    await heater.getByText('0 %', { exact: true }).waitFor();
    const id = idOf(page);

    await input.fill('55');
    await input.hover();
    await page.mouse.wheel(0, 50);
    await input.press('ArrowUp');
    await input.blur();
    await input.fill('101');
    await input.press('Enter');
    await heater.getByRole('alert').getByText('Must be from 0 to 100 %').waitFor();
    await input.fill('42,5');
    await heater.getByRole('button', { name: 'Apply' }).click();
    await heater.getByText('42.5 %', { exact: true }).waitFor();
    expect(sent).toEqual([42.5]);

    const valve = (await widgetsOf(id)).find(({ title }) => title === 'Valve');
    const silent = await lab.admin.pushEvent('Relay', { type: 'actuator' });
    await lab.admin.post('/datapoints', { event_public_id: silent, value: 1, timestamp: new Date(Date.now() - 3.6e6) });
    await lab.admin.post(`/dashboards/${id}/widgets`, {
      widget_type: 'actuator_toggle',
      title: 'Relay',
      event_public_id: silent,
      y: 20,
    });
    await lab.admin.put(`/dashboards/${id}/widgets/${valve.public_id}`, {
      widget_type: 'actuator_toggle',
      config_json: JSON.stringify({ on_value: 100, confirm: true }),
    });
    await page.reload();
    await card(page, 'Relay').getByText('Stale for 1 h').waitFor();
    await card(page, 'Relay').getByText('Unknown').waitFor();
    const on = card(page, 'Valve').getByRole('button', { name: 'On (100 %)' });
    await on.click();
    await submit(page, 'Cancel');
    await on.click();
    await submit(page, 'Switch on');
    await card(page, 'Valve').getByText('On', { exact: true }).waitFor();

    const rig = (await lab.admin.get('/plugins?q=Demo')).data[0];
    await lab.admin.put(`/plugins/${rig.public_id}`, { enabled: false });
    await input.fill('10');
    await input.press('Enter');
    const { body } = await lab.admin.call('POST', '/datapoints', { event_public_id: valve.event_public_id, value: 0 });
    await heater.getByRole('alert').getByText(body.detail.slice(-30)).waitFor();
    expect(await input.inputValue()).toBe('10');
    await expectAccessible(page);
    await button(page, 'Edit').click();
    await heater.getByText('Read-only').waitFor();
    await button(page, 'Done').click();

    const { user } = await lab.userWithRole('viewer');
    const phone = await browser.open(`/dashboards/${id}`, { user, viewport: { width: 375, height: 700 } });
    await card(phone, 'Valve').getByText('Read-only').waitFor();
    expect(await phone.getByRole('button', { name: /^(Apply|On|Off|Edit)\b/ }).count()).toBe(0);
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await phone.close();

    await lab.admin.put(`/plugins/${rig.public_id}`, { enabled: true });
    await page.goto(`${lab.url}/dashboards/${id}?last=900&tz=Asia/Tokyo`);
    await pick(page, 'Actions for Demo rig', 'Kiosk mode');
    await page.waitForURL(/\/kiosk\?/);
    await page.getByText(/^Last 15 min · .*\(Asia\/Tokyo\)$/).waitFor();
    await heater.getByText('Read-only').waitFor();
    await heater.getByText('0 %', { exact: true }).waitFor();
    expect(await page.getByRole('navigation').count()).toBe(0);
    expect(await page.getByRole('button', { name: /^(Apply|On|Off|Edit)\b/ }).count()).toBe(0);
    await expectAccessible(page);
    await lab.stop();
    await page.getByText('Connection lost').waitFor();
    await heater.getByText('Unknown').waitFor();
    expect(sent).toEqual([42.5, 100, 10]);
  });
});
