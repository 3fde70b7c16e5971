import { ApiError } from '@labwatch/client';
import type { LabEvent } from '@labwatch/contracts';
import { Badge, CloseButton, Group, Popover, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useStreamStatus } from '../../live/connection';
import { useReading } from '../../live/readings';
import { StaleBadge } from '../../live/stale-badge';
import { api } from '../../shared/api';
import type { Millis } from '../../shared/format';
import { messageOf } from '../../shared/notify';
import { commandFault } from './numbers';

interface Output {
  channel: LabEvent;
  /** What the channel last reported, unless that may no longer hold. Never what was asked for. */
  observed?: number;
  staleSince?: Millis;
  /** The only way in which a widget moves an output. Call it from a click or a submit, and nothing else. */
  send: (value: number, onSent?: () => void) => void;
  /** The value that is on its way. */
  sending?: number;
  problem?: string;
  dismiss: () => void;
}

/** A gateway's error or a broken connection leaves open whether the command arrived. */
const unanswered = (error: unknown): boolean => error instanceof ApiError && [0, 502, 504].includes(error.status);

export function useOutput(channel: LabEvent): Output {
  const reading = useReading(channel.public_id);
  const connected = useStreamStatus() === 'open';
  const [problem, setProblem] = useState<string>();
  const { mutate, isPending, variables } = useMutation({
    mutationFn: (value: number) => api.datapoints.create({ event_public_id: channel.public_id, value }),
    onError(error) {
      const message = messageOf(error).replace(/\.$/, '');
      setProblem(unanswered(error) ? `${message}. The output may or may not have moved.` : `${message}.`);
    },
  });

  return {
    channel,
    observed: connected && !reading?.stale ? reading?.value : undefined,
    staleSince: reading?.stale ? reading.time : undefined,
    send(value, onSent) {
      const fault = commandFault(value, channel);
      setProblem(fault && `${fault}. Nothing was sent.`);
      if (!fault) mutate(value, { onSuccess: onSent });
    },
    sending: isPending ? variables : undefined,
    problem,
    dismiss: () => setProblem(undefined),
  };
}

interface Props {
  output: Output;
  describe: (value: number) => string;
  operable: boolean;
  /** The control. */
  children: ReactNode;
}

/** An output's state above its control. It names the channel, since a widget's title can say anything. */
export function OutputPanel({ output, describe, operable, children }: Props): ReactNode {
  const { channel, observed, staleSince, problem, dismiss } = output;
  return (
    <Stack h="100%" gap={4} justify="space-between">
      <div>
        <Text
          fz={30}
          fw={600}
          lh={1.15}
          lts={-0.5}
          c={observed === undefined ? 'dimmed' : undefined}
          className="numeric"
        >
          {observed === undefined ? 'Unknown' : describe(observed)}
        </Text>
        <Group justify="space-between" gap={4} wrap="nowrap">
          <Text size="xs" c="dimmed" truncate title={channel.name}>
            {channel.name}
          </Text>
          {staleSince !== undefined && <StaleBadge since={staleSince} />}
        </Group>
      </div>
      {operable ? (
        // Floats, because a refusal is often longer than the card has room for.
        <Popover
          opened={problem !== undefined}
          withinPortal={false}
          floatingStrategy="fixed"
          withRoles={false}
          position="bottom-start"
          withArrow
          arrowOffset={16}
          shadow="md"
          width={300}
          zIndex={40}
        >
          <Popover.Target>
            <div>{children}</div>
          </Popover.Target>
          <Popover.Dropdown p="xs">
            <Group gap={4} wrap="nowrap" align="flex-start">
              <Text role="alert" size="sm" c="var(--mantine-color-error)" flex={1} style={{ overflowWrap: 'anywhere' }}>
                {problem}
              </Text>
              <CloseButton size="sm" aria-label="Dismiss" onClick={dismiss} />
            </Group>
          </Popover.Dropdown>
        </Popover>
      ) : (
        <Badge color="gray">Read-only</Badge>
      )}
    </Stack>
  );
}
