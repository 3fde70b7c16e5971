import { expect, test } from 'vitest';
import { descendantsOf, stillRunning } from '../support/processes';
import { ADMIN, startServer, useServer } from '../support/server';

const lab = useServer({ DATABASE_URL: '', INITIAL_ADMIN_PASSWORD: '' });
const printedPasswords = () => [...lab.output().matchAll(/Password: +(\S+)/g)].map((match) => match[1]);

test('prints the address and a password that works', async () => {
  expect(lab.output()).toContain(`Labwatch is running at ${lab.url}`);
  const admin = await lab.signIn(ADMIN.email, printedPasswords()[0]);
  expect(await admin.get('/auth/me')).toMatchObject({ email: ADMIN.email, role: 'admin' });
});

test('refuses a second server on the same data folder, and is not disturbed by it', async () => {
  await expect(startServer({ DATA_DIR: lab.dataDir, DATABASE_URL: '' })).rejects.toThrow(
    'Another Labwatch server is using the data folder',
  );
  expect(await lab.sql('SELECT 1 AS one')).toEqual([{ one: 1 }]);
});

test('stops cleanly, and a restart keeps sessions, experiments and samples', async () => {
  const event = await lab.admin.pushEvent('Kept');
  const experiment = await lab.admin.post('/experiments', { name: 'Overnight' });
  await lab.admin.post('/datapoints', { event_public_id: event, value: 21.5 });
  const children = process.platform === 'linux' ? descendantsOf(lab.pid) : [];

  expect(await lab.stop(), lab.output()).toBe(0);
  await expect.poll(() => stillRunning(children)).toEqual([]);
  await lab.start();

  expect((await lab.admin.get(`/datapoints?event_public_id=${event}`)).data).toMatchObject([
    { value: 21.5, experiment_public_id: experiment.public_id },
  ]);
  expect(printedPasswords()).toHaveLength(1);
  await lab.signIn(ADMIN.email, printedPasswords()[0]);
});
