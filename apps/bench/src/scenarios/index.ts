import type { Scenario } from '../support/bench';
import { agent } from './agent';
import { dashboard } from './dashboard';
import { csvExport } from './export';
import { history } from './history';
import { json } from './json';
import { lineProtocol } from './line-protocol';
import { live } from './live';
import { manyChannels } from './many-channels';
import { rules } from './rules';
import { scale } from './scale';
import { slowLab } from './slow-lab';
import { start } from './start';
import { storage } from './storage';

/** In the order in which they run. */
export const SCENARIOS: Record<string, Scenario> = {
  'line-protocol': lineProtocol,
  json,
  'many-channels': manyChannels,
  storage,
  history,
  scale,
  export: csvExport,
  live,
  rules,
  agent,
  'slow-lab': slowLab,
  start,
  dashboard,
};

/** Too long for the default run. */
export const ONLY_BY_NAME = ['dashboard'];
