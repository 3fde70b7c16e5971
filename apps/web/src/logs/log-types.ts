import type { LoggingType } from '@labwatch/contracts';

export const LOG_TYPES: Record<LoggingType, { label: string; color: string }> = {
  info: { label: 'Info', color: 'gray' },
  warning: { label: 'Warning', color: 'yellow' },
  error: { label: 'Error', color: 'red' },
};

export const LOG_TYPE_OPTIONS = Object.entries(LOG_TYPES).map(([value, { label }]) => ({ value, label }));
