import { secret } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { JsonPath } from '../json/path';
import { Tls } from '../json/tls';
import { limitProblems, measureFields, pointList, pointName, safeValueField } from '../wire/point';
import { Topic, TopicFilter } from './topics';

const Input = z
  .object({
    name: pointName,
    topic: TopicFilter.meta({ description: 'May contain + and #' }),
    path: JsonPath,
    ...measureFields,
  })
  .meta({ title: 'Input' });

const Output = z
  .object({
    name: pointName,
    topic: Topic,
    payload: z
      .string()
      .max(2000)
      .regex(/\{(value|on_off|ON_OFF|true_false)\}/, 'Must contain {value}, {on_off}, {ON_OFF} or {true_false}')
      .default('{value}')
      .meta({ description: 'With {value}, {on_off}, {ON_OFF} or {true_false}' }),
    state_topic: Topic.optional().meta({ description: 'Where the device reports its state' }),
    path: JsonPath.meta({ title: 'JSON path of the state' }),
    ...measureFields,
    safe_value: safeValueField,
    qos: z
      .literal([0, 1])
      .default(0)
      .meta({ title: 'QoS', description: 'At 1 the broker may keep a command for an absent device' }),
    retain: z
      .boolean()
      .default(false)
      .meta({ description: 'The broker repeats the last command whenever the device reconnects' }),
  })
  .refine(({ topic, state_topic }) => topic !== state_topic, {
    path: ['state_topic'],
    message: 'Must differ from the topic, or every command would confirm itself',
  })
  .meta({ title: 'Output' });
export type Output = z.output<typeof Output>;

export const MqttConfig = z
  .object({
    host: z
      .string()
      .regex(
        /^([\w.-]{1,253}|[\da-fA-F]*:[\da-fA-F]*:[\da-fA-F:.]*)$/,
        'Must be a host name or an address, without mqtt:// or a port',
      )
      .meta({ title: 'Broker host' }),
    port: z.int().min(1).max(65_535).optional().meta({ description: '1883, or 8883 with TLS' }),
    protocol: z.enum(['3.1.1', '5']).default('3.1.1').meta({ title: 'MQTT version' }),
    login: z.object({ username: z.string().min(1).max(500), password: secret().optional() }).optional(),
    tls: Tls.optional().meta({ title: 'TLS' }),
    inputs: pointList(Input, (input) => limitProblems(input, false)),
    outputs: pointList(Output, (output) => limitProblems(output, true)),
    record_retained: z.boolean().default(false).meta({
      title: 'Record retained messages',
      description: 'Their age is unknown, and they get the time of connecting',
    }),
    discovery_filter: TopicFilter.default('#').meta({ description: 'The topics that discovery listens to' }),
  })
  .superRefine(({ inputs, outputs }, context) => {
    for (const [index, { name }] of outputs.entries()) {
      if (inputs.some((input) => input.name === name))
        context.addIssue({ code: 'custom', path: ['outputs', index, 'name'], message: 'Is already in use' });
    }
  });
export type MqttConfig = z.output<typeof MqttConfig>;
