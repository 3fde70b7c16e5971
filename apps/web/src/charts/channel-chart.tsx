import type { LabEvent } from '@labwatch/contracts';
import type { ReactNode } from 'react';
import { useAlarmOverlay } from '../alarms/chart-overlay';
import { useChannelFeed } from './channel-feed';
import { Chart } from './chart';
import { Plot } from './plot';
import type { PlotProps } from './plot';
import type { PlotSeries } from './plot-options';
import type { TimeRange } from './time-range';

export const seriesOf = ({ public_id, name, unit, type }: LabEvent): PlotSeries => ({
  id: public_id,
  label: name,
  unit,
  stepped: type !== 'sensor',
});

export interface ChannelChartProps extends Pick<
  PlotProps,
  'markers' | 'spans' | 'thresholds' | 'onZoom' | 'onPick' | 'cursorKey'
> {
  channels: LabEvent[];
  range: TimeRange;
  /** Whether to draw the channels' rules and alarms too. */
  withAlarms?: boolean;
}

/** Channels over a live or fixed range, with a legend. Fills its parent, which needs a height. */
export function ChannelChart(props: ChannelChartProps): ReactNode {
  const { channels, range, withAlarms = true, thresholds = [], spans = [], ...plot } = props;
  const overlay = useAlarmOverlay(withAlarms ? channels : [], range);
  const lines = channels.map((channel) => ({ series: seriesOf(channel), eventId: channel.public_id, range }));
  const feed = useChannelFeed(
    lines.map(({ eventId }) => eventId),
    range,
  );
  return (
    <Chart
      feed={feed}
      lines={lines}
      thresholds={[...thresholds, ...overlay.thresholds]}
      spans={[...spans, ...overlay.spans]}
      {...plot}
    />
  );
}

/** A channel's trend, without axes or legend. */
export function Sparkline({ channel, range }: { channel: LabEvent; range: TimeRange }): ReactNode {
  return <Plot feed={useChannelFeed([channel.public_id], range)} series={[seriesOf(channel)]} axes="none" />;
}
