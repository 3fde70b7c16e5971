import type { DeliveryStatus, Webhook, WebhookEventType } from '@labwatch/contracts';

export const EVENT_TYPES: Record<WebhookEventType, string> = {
  'alarm.raised': 'Alarm raised',
  'alarm.cleared': 'Alarm cleared',
  'alarm.acknowledged': 'Alarm acknowledged',
  'sensor.threshold_exceeded': 'Threshold exceeded',
  'sensor.reading': 'Channel reading',
  'experiment.started': 'Experiment started',
  'experiment.stopped': 'Experiment stopped',
  'device.down': 'Device down',
  'device.recovered': 'Device recovered',
  'system.health_changed': 'System health changed',
};

export const STATUSES: Record<DeliveryStatus, string> = {
  pending: 'Waiting',
  delivered: 'Delivered',
  failed: 'Will be retried',
  dead_letter: 'Given up',
};

export const MAILTO = /^mailto:/i;

/** Leaves out a URL's path, which for a chat service is the password. */
export function destinationOf(url: string): string {
  if (MAILTO.test(url)) return url.replace(MAILTO, '');
  return /^https?:\/\/(?:[^/?#]*@)?([^/?#]+)/i.exec(url)?.[1] ?? url;
}

export const titleOf = ({ name, url }: Pick<Webhook, 'name' | 'url'>): string => name || destinationOf(url);
