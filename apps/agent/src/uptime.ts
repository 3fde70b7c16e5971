import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import type { Micros } from '@labwatch/contracts';

/** Some systems give their uptime in whole seconds. */
const JUMP_MS = 2000;

/** A timer that nobody can set, and that counts on through a suspend. */
export interface Uptime {
  /** Readings with the same boot id share their zero. */
  bootId: string;
  read(): Micros;
}

function linuxBootId(): string | undefined {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return undefined;
  }
}

/** Where the system does not name its boots, each run of the agent counts as one. */
export function systemUptime(): Uptime {
  const bootId = linuxBootId();
  const zero = bootId ? 0 : uptime() * 1000;
  const coarseLead = (): number => uptime() * 1000 - zero - performance.now();
  let lead = coarseLead();
  let wallLead = Date.now() - performance.now();
  return {
    bootId: bootId ?? randomUUID(),
    read(): Micros {
      // The fine timer stands still in a suspend. The wall clock then jumps, and the uptime tells that from a step.
      const previous = wallLead;
      wallLead = Date.now() - performance.now();
      if (wallLead - previous > JUMP_MS && coarseLead() - lead > JUMP_MS) lead = coarseLead();
      return Math.floor((lead + performance.now()) * 1000);
    },
  };
}
