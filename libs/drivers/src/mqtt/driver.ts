import { defineDriver } from '@labwatch/plugin-sdk';
import { channelOf } from '../wire/point';
import { MqttConfig } from './config';
import { connect } from './connection';
import { discover } from './discover';

export default defineDriver({
  id: 'mqtt',
  name: 'MQTT',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Records numbers from the topics of an MQTT broker, and publishes commands to it.',
  config: MqttConfig,
  channels: ({ inputs, outputs }) => [
    ...inputs.map((input) => channelOf(input, false)),
    ...outputs.map((output) => channelOf(output, true)),
  ],
  connect,
  discover,
});
