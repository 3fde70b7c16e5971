import type { Operator, Severity, WebhookEventType } from '@labwatch/contracts';

/** A notice as it is sent without a preset or a template. Which fields it has depends on its type. */
export interface Payload {
  type: WebhookEventType;
  time: string;
  test?: boolean;
  sensor?: string;
  sensor_name?: string;
  unit?: string;
  value?: number | null;
  rule?: string;
  rule_public_id?: string;
  operator?: Operator;
  threshold?: number;
  threshold_high?: number | null;
  severity?: Severity;
  alarm_public_id?: string;
  acknowledged_by?: string;
  status?: string;
  experiment?: string;
  experiment_public_id?: string;
  component?: string;
  device?: string;
  device_public_id?: string;
  message?: string | null;
}

/** A notice as a person reads it. */
export interface Message {
  title: string;
  text: string;
  severity: Severity;
  /** What it does to the incident that `key` names, at a service that tracks incidents. */
  action: 'trigger' | 'acknowledge' | 'resolve';
  key: string;
}

/** Shortens to `max` UTF-16 units without splitting a character. */
export const cut = (text: string, max: number): string =>
  text.length <= max ? text : `${text.slice(0, max - 1).replace(/\p{Surrogate}$/u, '')}…`;

export function messageFor(payload: Payload): Message {
  // A rule may send its notice under any type.
  const message = payload.rule === undefined ? describeNotice(payload) : describeRule(payload);
  return payload.test ? { ...message, title: `[Test] ${message.title}`, key: `test-${message.key}` } : message;
}

const quantity = (value: number | null | undefined, unit = ''): string =>
  `${Number(value?.toPrecision(10))} ${unit}`.trim();

function describeLimit({ operator, threshold, threshold_high, unit }: Payload): string {
  const [low, high] = [quantity(threshold, unit), quantity(threshold_high, unit)];
  const limits: Record<Operator, string> = {
    gt: `above ${low}`,
    gte: `at or above ${low}`,
    lt: `below ${low}`,
    lte: `at or below ${low}`,
    eq: `equal to ${low}`,
    between: `between ${low} and ${high}`,
    not_between: `outside ${low} to ${high}`,
    no_data: `silent for ${threshold} s`,
  };
  return limits[operator!];
}

function describeRule(payload: Payload): Message {
  const { rule, sensor_name, value, unit, alarm_public_id, rule_public_id, acknowledged_by } = payload;
  const base = { severity: payload.severity ?? 'warning', key: alarm_public_id ?? `rule-${rule_public_id}` };
  const reading = value == null ? '' : ` The value is ${quantity(value, unit)}.`;
  const limit = describeLimit(payload);
  if (alarm_public_id && payload.type === 'alarm.cleared') {
    const text = `The alarm for ${sensor_name} ${limit} has ended.${reading}`;
    return { ...base, action: 'resolve', title: `Cleared: ${rule}`, text };
  }
  if (alarm_public_id && payload.type === 'alarm.acknowledged') {
    const text = `${acknowledged_by} acknowledged the alarm for ${sensor_name} ${limit}.`;
    return { ...base, action: 'acknowledge', title: `Acknowledged: ${rule}`, text };
  }
  return { ...base, action: 'trigger', title: `Alarm: ${rule}`, text: `${sensor_name} is ${limit}.${reading}` };
}

function describeNotice(payload: Payload): Message {
  const { type, status, component, device, experiment, sensor_name, message } = payload;
  const say = (
    key: string,
    action: Message['action'],
    severity: Severity,
    title: string,
    text?: string | null,
  ): Message => ({
    key,
    action,
    severity,
    title,
    text: text ?? `${title}.`,
  });
  switch (type) {
    case 'experiment.started':
      return say(`experiment-${payload.experiment_public_id}`, 'trigger', 'info', `Experiment started: ${experiment}`);
    case 'experiment.stopped':
      return say(`experiment-${payload.experiment_public_id}`, 'resolve', 'info', `Experiment stopped: ${experiment}`);
    case 'device.down':
      return say(`device-${payload.device_public_id}`, 'trigger', 'error', `Device down: ${device}`, message);
    case 'device.recovered':
      return say(`device-${payload.device_public_id}`, 'resolve', 'info', `Device recovered: ${device}`);
    case 'system.health_changed':
      return status === 'ok'
        ? say(`health-${component}`, 'resolve', 'info', `Labwatch is well again: ${component}`, message)
        : say(`health-${component}`, 'trigger', status as Severity, `Labwatch ${status}: ${component}`, message);
    default:
      return say(
        `reading-${payload.sensor}`,
        'trigger',
        'info',
        `${sensor_name}: ${quantity(payload.value, payload.unit)}`,
      );
  }
}
