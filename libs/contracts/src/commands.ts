import { z } from 'zod';
import { Id, ListQuery, text, Time } from './common';

/** How long a command may wait for its device before the agent discards it. */
export const COMMAND_LIFE_MS = 3000;
/** How long the answer to a command waits for the output to be read back. */
export const READ_BACK_MS = 1000;
/** How many of its own moves an agent remembers, to tell them again on each connection. */
export const REMEMBERED_MOVES = 200;

const HoldSeconds = z.number().positive().max(604_800);

export const CommandCreate = z
  .object({
    event_public_id: Id,
    value: z.number(),
    hold_seconds: HoldSeconds.nullable().default(null).describe('After this long the output goes to its safe value'),
  })
  .meta({ id: 'CommandCreate' });
export type CommandCreate = z.infer<typeof CommandCreate>;

export const CommandStatus = z.enum(['in-progress', 'success', 'failed']);
export type CommandStatus = z.infer<typeof CommandStatus>;

/** Why an agent sets an output without being sent a command. */
export const MoveCause = z.enum(['interlock', 'hold_end', 'link_loss', 'stop']);
export type MoveCause = z.infer<typeof MoveCause>;

export const CommandSource = z.enum(['operator', ...MoveCause.options]);
export type CommandSource = z.infer<typeof CommandSource>;

export const Command = z
  .object({
    public_id: Id,
    status: CommandStatus,
    output: z.string().describe('The outcome, in words'),
    event_public_id: Id,
    event_name: z.string(),
    value: z.number().describe('What was commanded'),
    observed_value: z.number().nullable().describe("What the device read back just after an operator's write"),
    hold_seconds: z.number().nullable(),
    source: CommandSource,
    sent_by: z.string().nullable().describe("The user's name, or the rule's"),
    user_public_id: Id.nullable(),
    created_on: Time,
    finished_on: Time.nullable(),
  })
  .meta({ id: 'Command' });
export type Command = z.infer<typeof Command>;

export const CommandQuery = ListQuery.extend({ event_public_id: Id.optional(), status: CommandStatus.optional() });
export type CommandQuery = z.infer<typeof CommandQuery>;

export const Hold = z
  .object({
    public_id: Id.describe("The id of an interlock's alarm, or of a timed hold's command"),
    kind: z.enum(['interlock', 'timed']),
    event_public_id: Id,
    value: z.number(),
    held_by: z.string().describe("The rule's name, or the user's"),
    rule_public_id: Id.nullable(),
    state: z
      .enum(['applied', 'pending', 'failed', 'outranked'])
      .describe('Pending until the agent reports the write; outranked while another hold has the output'),
    error_message: z.string().nullable(),
    started_at: Time,
    ends_at: Time.nullable(),
  })
  .meta({ id: 'Hold' });
export type Hold = z.infer<typeof Hold>;

export const OutputState = z
  .object({
    event_public_id: Id,
    safe_value: z.number().nullable().describe('Without one, the output takes no timed hold'),
    last_command: Command.nullable(),
    hold: Hold.nullable().describe('The one that has the output'),
  })
  .meta({ id: 'OutputState' });
export type OutputState = z.infer<typeof OutputState>;

const OutputAddress = z.object({ instance_id: z.guid(), channel_id: text(1, 255) });

export const AgentCommand = OutputAddress.extend({
  value: z.number(),
  hold_seconds: HoldSeconds.nullable(),
  expires_at: z.int().describe('Microseconds since 1970. The write must not begin later'),
});
export type AgentCommand = z.infer<typeof AgentCommand>;

export const AgentCommandResult = z.object({ time: z.int().min(0), observed: z.number().nullable() });
export type AgentCommandResult = z.infer<typeof AgentCommandResult>;

/** State, not an order: the agent keeps the output at this value for as long as its configuration says so. */
export const AgentInterlock = OutputAddress.extend({ alarm_id: z.guid(), rule_name: z.string(), value: z.number() });
export type AgentInterlock = z.infer<typeof AgentInterlock>;

/** A write that the agent made by itself. */
export const AgentMove = OutputAddress.extend({
  id: z.guid(),
  cause: MoveCause,
  alarm_id: z.guid().nullable(),
  value: z.number(),
  error: text(1, 2000).nullable(),
  time: z.int().min(0),
});
export type AgentMove = z.infer<typeof AgentMove>;

export const AgentMoves = z.array(AgentMove).max(REMEMBERED_MOVES);
