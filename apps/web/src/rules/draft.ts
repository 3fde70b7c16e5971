import type { Condition, Rule, RuleCreate } from '@labwatch/contracts';
import { isBand } from './condition';

/** A rule as its form holds it. A number that is missing or mistyped is NaN. */
export type Draft = Omit<RuleCreate, 'threshold_high' | 'command_value'> & {
  threshold_high: number;
  command_value: number;
};

export const newDraft = (event_public_id = ''): Draft => ({
  name: '',
  event_public_id,
  operator: 'gt',
  threshold: NaN,
  threshold_high: NaN,
  deadband: 0,
  for_seconds: 0,
  clear_seconds: 0,
  cooldown_seconds: 60,
  severity: 'warning',
  action_type: 'log',
  webhook_event_type: 'sensor.threshold_exceeded',
  command_event_public_id: null,
  command_value: NaN,
  enabled: true,
});

export const draftOf = (rule: Rule): Draft => ({
  ...rule,
  threshold_high: rule.threshold_high ?? NaN,
  command_value: rule.command_value ?? NaN,
});

/** Resets what the operator has no field for, so that nothing unseen is saved or refused. */
export function conditionOf(draft: Draft): Condition & { event_public_id: string } {
  const { event_public_id, operator, threshold, clear_seconds, cooldown_seconds } = draft;
  const silence = operator === 'no_data';
  return {
    event_public_id,
    operator,
    threshold,
    threshold_high: isBand(operator) ? draft.threshold_high : null,
    deadband: silence ? 0 : draft.deadband,
    for_seconds: silence ? 0 : draft.for_seconds,
    clear_seconds,
    cooldown_seconds,
  };
}

export const requestOf = (draft: Draft): RuleCreate => ({
  ...draft,
  ...conditionOf(draft),
  ...(draft.action_type !== 'command' && { command_event_public_id: null, command_value: null }),
});
