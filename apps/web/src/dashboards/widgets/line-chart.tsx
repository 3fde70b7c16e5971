import { IconChartLine } from '@tabler/icons-react';
import { ChannelChart } from '../../charts/channel-chart';
import type { WidgetKind } from './widget-kind';

export const lineChart: WidgetKind = {
  label: 'Line chart',
  description: 'Channels over the dashboard’s time range, with an axis for each unit.',
  icon: IconChartLine,
  size: { w: 6, h: 4 },
  channels: 'many',
  Body: ({ channels, view }) => <ChannelChart channels={channels} {...view} />,
};
