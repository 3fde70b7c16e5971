import { expect, onTestFinished } from 'vitest';
import { startReceiver, type Answer } from './receiver';
import type { Lab } from './server';

export const EXPERIMENT_EVENTS = ['experiment.started', 'experiment.stopped'];

/** A receiver and a webhook that points at it, until the end of the test. */
export async function addWebhook(lab: Lab, fields: object = {}, answer?: Answer) {
  const receiver = await startReceiver(answer);
  const { public_id } = await lab.admin.post('/webhooks', { url: receiver.url, events: EXPERIMENT_EVENTS, ...fields });
  const path = `/webhooks/${public_id}`;
  onTestFinished(async () => void (await lab.admin.call('DELETE', path)));
  const log = async (query = '') => (await lab.admin.get(`${path}/deliveries?page_size=100${query}`)).data.reverse();
  const statuses = async () => (await log()).map(({ status }) => status);
  const reaches = (...expected: string[]) => expect.poll(statuses).toEqual(expected);
  return Object.assign(receiver, { path, log, reaches });
}

export const startExperiment = async (lab: Lab, name: string = crypto.randomUUID()): Promise<string> =>
  (await lab.admin.post('/experiments', { name })).public_id;
