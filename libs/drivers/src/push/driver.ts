import { defineDriver } from '@labwatch/plugin-sdk';
import { z } from 'zod';

export default defineDriver({
  id: 'push',
  name: 'Push',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Takes the readings that your own scripts and devices send to the API.',
  config: z.object({}),
  channels: () => [],
});
