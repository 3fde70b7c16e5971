import { z } from 'zod';
import { JsonPath } from '../json/path';
import { CONNECTION, SerialAddress, tcpAddress } from '../wire/address';
import { limitProblems, measureFields, pointList, pointName } from '../wire/point';

export const LineChannel = z
  .object({
    name: pointName,
    key: z
      .string()
      .trim()
      .min(1)
      .max(100)
      .default('1')
      .meta({ title: 'Key', description: 'A column counted from 1, the name in a pair, or a JSON path like bme.temp' }),
    ...measureFields,
  })
  .meta({ title: 'Channel' });

export const LinesConfig = z
  .object({
    connection: z
      .discriminatedUnion('type', [
        SerialAddress.extend({ type: z.literal('serial') }).meta({ title: 'Serial port' }),
        tcpAddress(23)
          .extend({ type: z.literal('tcp') })
          .meta({ title: 'TCP socket' }),
      ])
      .meta(CONNECTION),
    format: z.enum(['columns', 'pairs', 'json']).default('columns').meta({
      title: 'Format',
      description: 'columns: 21.5 or 21.5,40. pairs: temp:21.5 hum=40. json: {"temp":21.5}',
    }),
    silence_seconds: z
      .number()
      .min(0.1)
      .max(86_400)
      .default(8)
      .meta({ title: 'Longest silence (s)', description: 'Longer than this without a reading is an error' }),
    channels: pointList(LineChannel, (channel) => limitProblems(channel, false)).meta({
      title: 'Channels',
      description: 'Each line is recorded as it arrives, whatever the poll interval',
    }),
  })
  .superRefine(({ format, channels }, context) => {
    for (const [index, { key }] of channels.entries()) {
      const refuse = (message: string): void =>
        context.addIssue({ code: 'custom', path: ['channels', index, 'key'], message });
      if (format === 'columns' && !/^[1-9]\d*$/.test(key))
        refuse('Must be a column number from 1, or else choose another format');
      if (format === 'json' && !JsonPath.safeParse(key).success) refuse('Must be a JSON path');
    }
  });
export type LinesConfig = z.output<typeof LinesConfig>;
