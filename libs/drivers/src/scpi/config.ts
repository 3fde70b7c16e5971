import { z } from 'zod';
import { CONNECTION, replyTimeout, SerialAddress, tcpAddress } from '../wire/address';
import { limitProblems, measureFields, pointList, pointName, type Problem, safeValueField } from '../wire/point';

export const PLACEHOLDER = '{value}';
export const TERMINATORS = { LF: '\n', CRLF: '\r\n', CR: '\r' };

const message = z.string().regex(/^[ -~]{1,500}$/, 'Must be one line of ASCII, at most 500 characters');
/** A reply that nothing waits for would be taken for the next query's. */
const command = message.refine((text) => !text.includes('?'), 'Must not be a query');

const ScpiChannel = z
  .object({
    name: pointName,
    query: message
      .refine((text) => text.includes('?'), 'A query has a "?"')
      .optional()
      .meta({ title: 'Query', description: 'Such as MEAS:VOLT:DC?' }),
    field: z
      .int()
      .min(1)
      .max(1000)
      .default(1)
      .meta({ title: 'Field', description: 'Which value to take from a reply that has several' }),
    ...measureFields,
    set: command
      .refine((text) => text.includes(PLACEHOLDER), `Must contain ${PLACEHOLDER}`)
      .optional()
      .meta({ title: 'Set command', description: `Makes it an output. Such as VOLT ${PLACEHOLDER}` }),
    safe_value: safeValueField,
  })
  .meta({ title: 'Channel' });

function* channelProblems(channel: z.output<typeof ScpiChannel>): Generator<Problem> {
  if (!channel.query && !channel.set) yield ['query', 'Needs a query, a set command or both'];
  yield* limitProblems(channel, channel.set !== undefined);
}

export const ScpiConfig = z.object({
  connection: z
    .discriminatedUnion('type', [
      tcpAddress(5025)
        .extend({ type: z.literal('tcp') })
        .meta({ title: 'TCP socket' }),
      SerialAddress.extend({ type: z.literal('serial') }).meta({ title: 'Serial port' }),
    ])
    .meta(CONNECTION),
  terminator: z
    .enum(['LF', 'CRLF', 'CR'])
    .default('LF')
    .meta({ title: 'Terminator', description: 'Ends what is sent. Replies may end in any of these' }),
  timeout_ms: replyTimeout(2000),
  confirm: z
    .enum(['SYST:ERR?', '*OPC?', 'none'])
    .default('SYST:ERR?')
    .meta({ title: 'Confirm commands with', description: 'Only SYST:ERR? shows that a command was refused' }),
  identify: z.boolean().default(true).meta({
    title: 'Ask *IDN? on connecting',
    description: 'Clears away late replies. Turn it off only for an instrument that does not answer it',
  }),
  channels: pointList(ScpiChannel, channelProblems).meta({
    title: 'Channels',
    description: 'A query that several channels share is sent once per poll',
  }),
  setup: z
    .array(command.meta({ title: 'Command' }))
    .max(50)
    .default([])
    .meta({
      title: 'Setup commands',
      description: 'Such as SYST:REM. Sent on every connection, also for a test, so they must not move an output',
    }),
});
export type ScpiConfig = z.output<typeof ScpiConfig>;
