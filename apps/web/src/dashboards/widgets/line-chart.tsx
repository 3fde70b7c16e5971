import { ChannelChart } from '../../charts/channel-chart';
import type { WidgetKind } from './widget-kind';

export const lineChart: WidgetKind = {
  channels: 'many',
  Body: ({ channels, view }) => <ChannelChart channels={channels} {...view} />,
};
