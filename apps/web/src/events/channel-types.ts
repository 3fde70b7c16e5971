import type { EventType } from '@labwatch/contracts';

export const CHANNEL_TYPES: Record<EventType, string> = {
  sensor: 'Sensor',
  actuator: 'Actuator',
  range: 'Setpoint',
  cmd_button: 'Command button',
  cmd_opened: 'Open command',
  cmd_closed: 'Close command',
};
