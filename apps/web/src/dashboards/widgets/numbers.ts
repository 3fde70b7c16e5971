import type { LabEvent } from '@labwatch/contracts';

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** 1,500 is one and a half to some, and fifteen hundred to others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Gives NaN unless the whole text is one finite number. A decimal comma is taken where it can mean nothing else. */
export function parseNumber(typed: string): number {
  const text = typed.trim();
  const value = NUMBER.test(text) && !AMBIGUOUS.test(text) ? Number(text.replace(',', '.')) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A number from a config. One that is set but unreadable gives NaN, never the fallback. */
export function numberSetting(setting: unknown, fallback: number): number {
  if (setting == null || setting === '') return fallback;
  if (typeof setting === 'number') return setting;
  return typeof setting === 'string' ? parseNumber(setting) : NaN;
}

const NOT_A_NUMBER = 'Must be a number, such as 1500 or 1.5';

export const numberFault = (setting: unknown): string | undefined =>
  Number.isNaN(numberSetting(setting, 0)) ? NOT_A_NUMBER : undefined;

/** Why a value must not be sent to an output. */
export function commandFault(value: number, { min_value, max_value, unit }: LabEvent): string | undefined {
  if (Number.isNaN(value)) return NOT_A_NUMBER;
  return value < min_value || value > max_value
    ? `Must be from ${min_value} to ${max_value} ${unit}`.trim()
    : undefined;
}
