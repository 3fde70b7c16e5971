import { agents } from '../agents/feature';
import { alarms } from '../alarms/feature';
import { commands } from '../commands/feature';
import { dashboards } from '../dashboards/feature';
import { datapoints } from '../datapoints/feature';
import { events } from '../events/feature';
import { experiments } from '../experiments/feature';
import { explore } from '../explore/feature';
import { logs } from '../logs/feature';
import { packages } from '../packages/feature';
import { plugins } from '../plugins/feature';
import { rules } from '../rules/feature';
import { system } from '../system/feature';
import { tokens } from '../tokens/feature';
import { users } from '../users/feature';
import { webhooks } from '../webhooks/feature';

/** Every feature that has pages, in the order of the navigation. */
// prettier-ignore
export const features = [
  dashboards,
  explore,
  experiments,
  alarms,
  commands,
  events,
  datapoints,
  logs,
  plugins,
  agents,
  packages,
  rules,
  webhooks,
  tokens,
  users,
  system,
];
