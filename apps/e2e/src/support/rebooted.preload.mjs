// Loaded into an agent, this makes its machine look freshly booted with its clock at 1970. SIGUSR2 steps the clock.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

const { readFileSync } = fs;
fs.readFileSync = (path, ...rest) =>
  String(path).endsWith('/boot_id') ? `${process.pid}` : readFileSync(path, ...rest);
os.uptime = process.uptime;
syncBuiltinESMExports();

let stepMs = 0;
Date.now = () => Math.floor(process.uptime() * 1000) + stepMs;
process.on('SIGUSR2', () => (stepMs += 365 * 86_400_000));
