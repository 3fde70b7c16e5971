import { Foundation1797000000000 } from './1797000000000-foundation';
import { SampleStore1797000001000 } from './1797000001000-sample-store';
import { Rules1797000002000 } from './1797000002000-rules';
import { Outbox1797000003000 } from './1797000003000-outbox';
import { Webhooks1797000004000 } from './1797000004000-webhooks';
import { Agents1797000010000 } from './1797000010000-agents';
import { PluginPackages1797000019000 } from './1797000019000-plugin-packages';
import { InstanceSecrets1797000013000 } from './1797000013000-instance-secrets';
import { Commands1797000011000 } from './1797000011000-commands';

/** Listed by hand, because the server is bundled and cannot search a folder. */
export const migrations = [
  Foundation1797000000000,
  SampleStore1797000001000,
  Rules1797000002000,
  Outbox1797000003000,
  Webhooks1797000004000,
  Agents1797000010000,
  Commands1797000011000,
  PluginPackages1797000019000,
  InstanceSecrets1797000013000,
];
