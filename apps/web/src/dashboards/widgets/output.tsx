import { ApiError } from '@labwatch/client';
import type { Command, Hold, LabEvent, OutputState } from '@labwatch/contracts';
import { Badge, Box, CloseButton, Group, Popover, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { HoldText } from '../../commands/hold-text';
import { HoldTimeMenu } from '../../commands/hold-time-menu';
import { useOutputStates } from '../../commands/queries';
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
  /** Absent where no agent drives the output, and an outside controller polls the stored value. */
  state?: OutputState;
  /** An interlock has the output, or it is not yet known how to reach it. */
  locked: boolean;
  /** How long the next command is to last. */
  holdSeconds: number | null;
  setHoldSeconds: (seconds: number | null) => void;
  /** The only way in which a widget moves an output. Call it from a click or a submit, and nothing else. */
  send: (value: number, onSent?: () => void) => void;
  /** The value that is on its way. */
  sending?: number;
  problem?: string;
  dismiss: () => void;
}

/** Covers a lost push. */
const OUTCOME_RECHECK_MS = 1000;

/** A gateway's error or a broken connection leaves open whether the command arrived. */
const unanswered = (error: unknown): boolean => error instanceof ApiError && [0, 502, 504].includes(error.status);

export function useOutput(channel: LabEvent): Output {
  const reading = useReading(channel.public_id);
  const connected = useStreamStatus() === 'open';
  const [problem, setProblem] = useState<string>();
  const [holdSeconds, setHoldSeconds] = useState<number | null>(null);
  const { data: states } = useOutputStates();
  const state = states?.find(({ event_public_id }) => event_public_id === channel.public_id);
  const {
    mutate,
    isPending,
    variables,
    data: sent,
    reset,
  } = useMutation({
    async mutationFn(value: number): Promise<Command | null> {
      const body = { event_public_id: channel.public_id, value };
      // A time limit is never dropped silently: the server refuses one that no agent can keep.
      if (state || holdSeconds !== null) return api.commands.create({ ...body, hold_seconds: holdSeconds });
      await api.datapoints.create(body);
      return null;
    },
    onError(error) {
      const message = messageOf(error).replace(/\.$/, '');
      setProblem(unanswered(error) ? `${message}. The output may or may not have moved.` : `${message}.`);
    },
  });
  const outcome = useOutcome(sent);

  return {
    channel,
    state,
    locked: !states || state?.hold?.kind === 'interlock',
    holdSeconds,
    setHoldSeconds,
    observed: connected && !reading?.stale ? reading?.value : undefined,
    staleSince: reading?.stale ? reading.time : undefined,
    send(value, onSent) {
      const fault = commandFault(value, channel);
      setProblem(fault && `${fault}. Nothing was sent.`);
      if (!fault) mutate(value, { onSuccess: onSent });
    },
    sending: isPending || outcome?.status === 'in-progress' ? variables : undefined,
    problem: problem ?? (outcome?.status === 'failed' ? outcome.output : undefined),
    dismiss() {
      setProblem(undefined);
      if (outcome?.status === 'failed') reset();
    },
  };
}

/** Follows a command until it has succeeded or failed. */
function useOutcome(sent: Command | null | undefined): Command | undefined {
  const { data } = useQuery({
    queryKey: ['commands', sent?.public_id],
    queryFn: () => api.commands.get(sent?.public_id ?? ''),
    enabled: Boolean(sent),
    refetchInterval: ({ state }) => (state.data?.finished_on ? false : OUTCOME_RECHECK_MS),
  });
  return data ?? sent ?? undefined;
}

const REMARKS = { 'in-progress': '…', success: '', failed: ', failed' };

/** What was last asked of the output, apart from what it reports. */
function Commanded({ command, describe }: { command: Command; describe: Props['describe'] }): ReactNode {
  const { value, status, output } = command;
  return (
    <Text
      size="xs"
      ta="right"
      c={status === 'failed' ? 'var(--mantine-color-error)' : 'dimmed'}
      title={output}
      lineClamp={2}
    >
      {`Commanded ${describe(value)}${REMARKS[status]}`}
    </Text>
  );
}

function HoldBadge({ hold }: { hold: Hold }): ReactNode {
  const interlock = hold.kind === 'interlock';
  return (
    <Badge
      display="flex"
      mt={2}
      color={interlock ? 'red' : 'blue'}
      maw="100%"
      title={hold.error_message ?? hold.held_by}
    >
      {interlock && hold.state !== 'applied' && 'Not confirmed: '}
      <HoldText hold={hold} />
    </Badge>
  );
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
  const { channel, observed, staleSince, state, problem, dismiss } = output;
  return (
    <Stack h="100%" gap={4} justify="space-between">
      <div>
        <Group justify="space-between" gap="xs" wrap="nowrap">
          <Text
            flex="none"
            fz={30}
            fw={600}
            lh={1.15}
            lts={-0.5}
            c={observed === undefined ? 'dimmed' : undefined}
            className="numeric"
          >
            {observed === undefined ? 'Unknown' : describe(observed)}
          </Text>
          {state?.last_command && <Commanded command={state.last_command} describe={describe} />}
        </Group>
        <Group justify="space-between" gap={4} wrap="nowrap">
          <Text size="xs" c="dimmed" truncate title={channel.name}>
            {channel.name}
          </Text>
          {staleSince !== undefined && <StaleBadge since={staleSince} />}
        </Group>
        {state?.hold && <HoldBadge hold={state.hold} />}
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
            <Group gap={6} wrap="nowrap">
              <Box flex={1} miw={0}>
                {children}
              </Box>
              {typeof state?.safe_value === 'number' && (
                <HoldTimeMenu
                  name={channel.name}
                  safe={describe(state.safe_value)}
                  seconds={output.holdSeconds}
                  onChange={output.setHoldSeconds}
                />
              )}
            </Group>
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
