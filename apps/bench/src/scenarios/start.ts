import { setTimeout as sleep } from 'node:timers/promises';
import type { Scenario } from '../support/bench';
import { elapsedMs, rssMb } from '../support/measure';
import { figure } from '../support/report';
import { Labwatch } from '../systems/labwatch';

export const start: Scenario = async (bench) => {
  const lab = await Labwatch.start(bench);
  await lab.program.stop();
  const ms = await elapsedMs(() => lab.launch());
  const idleSeconds = bench.size(10, 2);
  await sleep(idleSeconds * 1000);
  return [
    figure('Second start, PostgreSQL included', ms / 1000, 's'),
    figure(`Memory after ${idleSeconds} idle seconds`, rssMb(lab.program.pid), 'MB'),
  ];
};
