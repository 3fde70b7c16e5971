import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { descendantsOf, type Process, stillRunning } from '../support/processes';
import { useServer } from '../support/server';

const ROUNDS = 4;
const WRITERS = 4;
const BATCH = 200;
const EPOCH = Date.parse('2024-01-01T00:00:00Z');

describe.runIf(process.platform === 'linux')('a server that is killed under load', () => {
  const lab = useServer({ DATABASE_URL: '', LOCAL_AGENT: 'true' });

  test('keeps every acknowledged sample and leaves no process behind', { timeout: 300_000 }, async () => {
    const events: string[] = [];
    for (let index = 0; index < WRITERS; index++) events.push(await lab.admin.pushEvent(`Load ${index}`));
    // Each sample's value is its serial number, which also fixes its time.
    const acknowledged: { event: string; serial: number }[] = [];
    let nextSerial = 0;

    async function writeUntilKilled(event: string) {
      for (;;) {
        const serials = Array.from({ length: BATCH }, () => nextSerial++);
        const datapoints = serials.map((value) => ({
          event_public_id: event,
          value,
          timestamp: new Date(EPOCH + value),
        }));
        const reply = await lab.admin.call('POST', '/datapoints/batch', { datapoints }).catch(() => undefined);
        if (!reply) return;
        if (reply.body.accepted === BATCH) acknowledged.push(...serials.map((serial) => ({ event, serial })));
      }
    }

    const children: Process[] = [];
    const childNames = () => descendantsOf(lab.pid).map(({ name }) => name);
    for (let round = 1; round <= ROUNDS; round++) {
      await expect
        .poll(childNames)
        .toEqual(expect.arrayContaining(['postgres', expect.not.stringMatching(/^(postgres|sh)$/)]));
      const goal = acknowledged.length + round * 25 * BATCH;
      const writers = events.map(writeUntilKilled);
      await expect.poll(() => acknowledged.length).toBeGreaterThan(goal);
      children.push(...descendantsOf(lab.pid));
      await lab.kill();
      await Promise.all(writers);
      // Odd rounds restart at once, while PostgreSQL is still shutting down. Even ones show that it ends unaided.
      if (round % 2 === 0) await expect.poll(() => stillRunning(children)).toEqual([]);
      await lab.start();
    }

    const { public_id } = await lab.admin.post('/experiments', {
      name: 'All of it',
      event_public_ids: events,
      started_on: new Date(EPOCH),
      stopped_on: new Date(EPOCH + nextSerial),
    });
    const csv = await lab.admin.get(`/experiments/${public_id}/export/csv`);
    const rows = parse<Record<string, string>>(csv, { columns: true, bom: true });
    const stored = new Set(
      rows.map((row) => `${row.event_public_id} ${Date.parse(row.timestamp)} ${Number(row.value)}`),
    );
    const lost = acknowledged.filter(({ event, serial }) => !stored.has(`${event} ${EPOCH + serial} ${serial}`));
    expect(lost.slice(0, 5), `${lost.length} of ${acknowledged.length} lost`).toEqual([]);
    expect(stored.size).toBe(rows.length);
  });
});
