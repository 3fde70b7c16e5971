import { Injectable } from '@nestjs/common';
import type { Operator } from '@labwatch/contracts';
import type { AlarmBook } from '../alarms/alarm-book';
import type { AlarmCause } from '../alarms/alarm.entity';
import type { Catalog } from '../events/event-catalog';
import { LogsService, type NewLogEntry } from '../logs/logs.service';
import type { Queryable } from '../platform/database/postgres';
import type { ArmedRule } from './rule-queries';
import type { Outcome } from './watchlist';

const WORDS: Record<Exclude<Operator, 'no_data'>, string> = {
  gt: 'above',
  gte: 'at or above',
  lt: 'below',
  lte: 'at or below',
  eq: 'equal to',
  between: 'within',
  not_between: 'outside',
};

function causeOf(rule: ArmedRule): AlarmCause {
  const { id, name, event_public_id, operator, threshold, threshold_high, severity } = rule;
  return { rule_id: id, rule_name: name, event_id: event_public_id, operator, threshold, threshold_high, severity };
}

function logEntryOf({ rule, value }: Outcome, catalog: Catalog): NewLogEntry {
  const { name = 'Its channel', unit = '' } = catalog.byId.get(rule.event_public_id) ?? {};
  const limits = rule.operator.endsWith('between') ? `${rule.threshold} to ${rule.threshold_high}` : rule.threshold;
  const finding =
    rule.operator === 'no_data'
      ? `has been silent for ${rule.threshold} s`
      : `is ${`${value} ${unit}`.trim()}, ${WORDS[rule.operator]} ${limits}`;
  const logging_type = rule.severity === 'critical' ? 'error' : rule.severity;
  return { content: `Rule "${rule.name}": ${name} ${finding}.${holdOf(rule, catalog)}`, logging_type };
}

function holdOf({ action_type, command_event_public_id, command_value }: ArmedRule, catalog: Catalog): string {
  if (action_type !== 'command') return '';
  const output = catalog.byId.get(command_event_public_id ?? '');
  return output
    ? ` It holds ${output.name} at ${command_value}.`
    : ' It holds nothing, because its output was deleted.';
}

/** Carries out what the rules decided, inside the engine's transaction. */
@Injectable()
export class RuleActions {
  constructor(private readonly logs: LogsService) {}

  async carryOut(db: Queryable, book: AlarmBook, outcomes: Outcome[]): Promise<void> {
    const entries: NewLogEntry[] = [];
    for (const outcome of outcomes) {
      const { rule, effect, time, value } = outcome;
      if (effect === 'raise') book.raise(causeOf(rule), time, value);
      else if (effect === 'clear') book.clear(rule.id, time, value);
      else if (rule.action_type === 'webhook') book.notify(rule.webhook_event_type, causeOf(rule), time, value);
      // A standing alarm is itself the hold of a command rule, so the cooldown has nothing to pace.
      const logsOn = { log: 'fire', command: 'raise', webhook: null }[rule.action_type];
      if (effect === logsOn) entries.push(logEntryOf(outcome, book.catalog));
    }
    await this.logs.writeWithin(db, entries);
  }
}
