import { secret } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { JsonPath } from '../json/path';
import { checkPoints, naming, quantity } from '../json/point';
import { Tls } from '../json/tls';
import { Topic, TopicFilter } from './topics';

const Input = z
  .object({
    ...naming,
    topic: TopicFilter.meta({ description: 'May contain + and #' }),
    path: JsonPath,
    ...quantity,
  })
  .meta({ title: 'Input' });

const Output = z
  .object({
    ...naming,
    topic: Topic,
    payload: z
      .string()
      .max(2000)
      .regex(/\{(value|on_off|ON_OFF|true_false)\}/, 'Must contain {value}, {on_off}, {ON_OFF} or {true_false}')
      .default('{value}')
      .meta({ description: 'With {value}, {on_off}, {ON_OFF} or {true_false}' }),
    state_topic: Topic.optional().meta({ description: 'Where the device reports its state' }),
    path: JsonPath.meta({ title: 'JSON path of the state' }),
    ...quantity,
    safe_value: z.number().optional().meta({ description: 'Sent when the instance stops' }),
    qos: z
      .literal([0, 1])
      .default(0)
      .meta({ title: 'QoS', description: 'At 1 the broker may keep a command for an absent device' }),
    retain: z
      .boolean()
      .default(false)
      .meta({ description: 'The broker repeats the last command whenever the device reconnects' }),
  })
  .refine(({ safe_value, min, max }) => safe_value === undefined || (safe_value >= min && safe_value <= max), {
    path: ['safe_value'],
    message: 'Must lie between min and max',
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
    inputs: z.array(Input).max(500).default([]),
    outputs: z.array(Output).max(500).default([]),
    record_retained: z.boolean().default(false).meta({
      title: 'Record retained messages',
      description: 'Their age is unknown, and they get the time of connecting',
    }),
    discovery_filter: TopicFilter.default('#').meta({ description: 'The topics that discovery listens to' }),
  })
  .superRefine(({ inputs, outputs }, context) => checkPoints({ inputs, outputs }, context));
export type MqttConfig = z.output<typeof MqttConfig>;
