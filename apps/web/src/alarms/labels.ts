import type { AlarmState, Severity } from '@labwatch/contracts';

/** The gravest first. */
export const SEVERITIES: Record<Severity, string> = {
  critical: 'Critical',
  error: 'Error',
  warning: 'Warning',
  info: 'Info',
};

export const SEVERITY_COLORS: Record<Severity, string> = {
  critical: 'red',
  error: 'red',
  warning: 'yellow',
  info: 'indigo',
};

export const STATES: Record<AlarmState, string> = {
  active: 'Active',
  acknowledged: 'Acknowledged',
  cleared: 'Cleared',
  closed: 'Closed',
};
