import type { ActionType, Operator } from '@labwatch/contracts';
import { Group, NativeSelect, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { SEVERITIES } from '../alarms/labels';
import { isOutput } from '../dashboards/widgets/widget-kind';
import { ChannelSelect } from '../events/channel-select';
import { optionsOf } from '../shared/choices';
import { DurationField, QuantityField } from '../shared/quantity-fields';
import type { ServerFormState } from '../shared/server-form';
import { EVENT_TYPES } from '../webhooks/labels';
import { isBand, OPERATORS } from './condition';
import { useChannel } from './condition-text';
import type { Draft } from './draft';

const ACTIONS: Record<ActionType, string> = {
  log: 'write a log entry',
  webhook: 'send to webhooks',
  command: 'hold an output',
};
const DEFAULT_SILENCE_SECONDS = 300;

export function RuleSentence({ form: { field, state } }: { form: ServerFormState<Draft> }): ReactNode {
  const { event_public_id, operator, action_type, command_event_public_id } = state.values;
  const outputUnit = useChannel(command_event_public_id ?? '').channel?.unit;
  const unit = useChannel(event_public_id).channel?.unit;
  const silence = operator === 'no_data';

  function setOperator(next: Operator): void {
    // Seconds of silence and a limit share a field, but one is no use as the other.
    if (silence !== (next === 'no_data')) state.setFieldValue('threshold', silence ? NaN : DEFAULT_SILENCE_SECONDS);
    state.setFieldValue('operator', next);
  }

  return (
    <Stack gap="sm">
      <Clause lead="When">
        <ChannelSelect aria-label="Channel" w={240} {...field('event_public_id')} value={event_public_id || null} />
        <NativeSelect
          aria-label="Condition"
          data={optionsOf(OPERATORS)}
          {...field('operator')}
          onChange={(event) => setOperator(event.currentTarget.value as Operator)}
        />
        {silence ? (
          <DurationField name="Silence" {...field('threshold')} />
        ) : (
          <>
            <QuantityField name="Threshold" unit={unit} {...field('threshold')} />
            {isBand(operator) && (
              <Phrase words="and">
                <QuantityField name="Upper threshold" unit={unit} {...field('threshold_high')} />
              </Phrase>
            )}
            <Phrase words="for">
              <DurationField name="Delay before the alarm" {...field('for_seconds')} />
            </Phrase>
          </>
        )}
      </Clause>
      <Clause lead="Raise">
        <Phrase words="an alarm of severity">
          <NativeSelect aria-label="Severity" data={optionsOf(SEVERITIES)} {...field('severity')} />
        </Phrase>
      </Clause>
      <Clause lead="And">
        <NativeSelect aria-label="Action" data={optionsOf(ACTIONS)} {...field('action_type')} />
        {action_type === 'webhook' && (
          <Phrase words="as">
            <NativeSelect aria-label="Event type" data={optionsOf(EVENT_TYPES)} {...field('webhook_event_type')} />
          </Phrase>
        )}
        {action_type === 'command' ? (
          <>
            <ChannelSelect aria-label="Output" w={240} only={isOutput} {...field('command_event_public_id')} />
            <Phrase words="at">
              <QuantityField name="Held value" unit={outputUnit} {...field('command_value')} />
            </Phrase>
            <Text size="xs" c="dimmed" w="100%">
              Nobody can move it while the alarm stands, shelved or not. Afterwards it stays where it is.
            </Text>
          </>
        ) : (
          <Phrase words="at most once in">
            <DurationField name="Cooldown" {...field('cooldown_seconds')} />
          </Phrase>
        )}
      </Clause>
      <Clause lead="Clear">
        {!silence && (
          <Phrase words="once it is back to normal by">
            <QuantityField name="Deadband" unit={unit} {...field('deadband')} />
          </Phrase>
        )}
        <Phrase words={silence ? 'once samples have come for' : 'for'}>
          <DurationField name="Delay before clearing" {...field('clear_seconds')} />
        </Phrase>
      </Clause>
    </Stack>
  );
}

/** The height of an input. Words line up with its top, since an error adds to it below. */
const LINE = '36px';

function Clause({ lead, children }: { lead: string; children: ReactNode }): ReactNode {
  return (
    <Group gap="0 8px" align="flex-start" role="group" aria-label={lead}>
      <Text size="sm" fw={600} lh={LINE} w={{ base: '100%', xs: 48 }}>
        {lead}
      </Text>
      <Group gap={8} align="flex-start" flex={1} miw={0}>
        {children}
      </Group>
    </Group>
  );
}

/** Words that move to the next line together with their input. */
function Phrase({ words, children }: { words: string; children: ReactNode }): ReactNode {
  return (
    <Group gap="0 8px" align="flex-start">
      <Text size="sm" lh={LINE}>
        {words}
      </Text>
      {children}
    </Group>
  );
}
