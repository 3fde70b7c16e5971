import type { WebhookEventType } from '@labwatch/contracts';
import type { Payload } from './message';

const ID = '00000000-0000-4000-8000-000000000000';

// The quotes show in a preview whether a template escapes its values.
const reading = { sensor: ID, sensor_name: 'Freezer "A"', unit: '°C', value: -61.5 };
const rule = {
  ...reading,
  rule: 'Freezer too warm',
  rule_public_id: ID,
  operator: 'gt',
  threshold: -70,
  threshold_high: null,
  severity: 'critical',
} as const;
const alarm = { ...rule, alarm_public_id: ID, status: 'violated' };
const experiment = { experiment: 'Example run', experiment_public_id: ID };
const device = { device: 'Example logger', device_public_id: ID };

const BODIES: Record<WebhookEventType, Omit<Payload, 'type' | 'time'>> = {
  'sensor.threshold_exceeded': rule,
  'sensor.reading': reading,
  'experiment.started': experiment,
  'experiment.stopped': experiment,
  'system.health_changed': { status: 'warning', component: 'disk', message: 'The disk is nearly full.' },
  'alarm.raised': alarm,
  'alarm.cleared': { ...alarm, value: -78.2, status: 'resolved' },
  'alarm.acknowledged': { ...alarm, acknowledged_by: 'admin' },
  'device.down': { ...device, message: 'The device does not answer.' },
  'device.recovered': { ...device, message: null },
};

/** A typical notice of the type, and after it the variant without a value that a silent channel gives. */
export function examplePayloads(type: WebhookEventType): Payload[] {
  const typical: Payload = { type, time: new Date().toISOString(), ...BODIES[type] };
  return typical.rule ? [typical, { ...typical, operator: 'no_data', threshold: 60, value: null }] : [typical];
}
