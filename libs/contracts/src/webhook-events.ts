import { z } from 'zod';

export const WebhookEventType = z.enum([
  'sensor.threshold_exceeded',
  'sensor.reading',
  'experiment.started',
  'experiment.stopped',
  'system.health_changed',
  'alarm.raised',
  'alarm.cleared',
  'alarm.acknowledged',
  'device.down',
  'device.recovered',
]);
export type WebhookEventType = z.infer<typeof WebhookEventType>;
