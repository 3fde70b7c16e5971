import type { LabEvent } from '@labwatch/contracts';
import { Text } from '@mantine/core';
import { useState, useSyncExternalStore } from 'react';
import type { ReactNode } from 'react';
import { useReading } from '../live/readings';
import { StaleBadge } from '../live/stale-badge';
import { formatDateTime, formatValue } from '../shared/format';
import type { Millis } from '../shared/format';
import { useChannelFeed } from './channel-feed';
import classes from './chart.module.css';
import { seriesColor, usePalette } from './palette';
import { Plot } from './plot';
import type { PlotProps } from './plot';
import type { PlotSeries } from './plot-options';
import { isLive } from './time-range';
import type { TimeRange } from './time-range';

const seriesOf = ({ public_id, name, unit, type }: LabEvent): PlotSeries => ({
  id: public_id,
  label: name,
  unit,
  stepped: type !== 'sensor',
});

interface Props extends Pick<PlotProps, 'markers' | 'onZoom' | 'cursorKey'> {
  channels: LabEvent[];
  range: TimeRange;
}

/** Channels over a live or fixed range, with a legend. Fills its parent, which needs a height. */
export function ChannelChart({ channels, range, ...plot }: Props): ReactNode {
  const series = channels.map(seriesOf);
  const feed = useChannelFeed(
    series.map(({ id }) => id),
    range,
  );
  const notice = useSyncExternalStore(feed.subscribe, feed.notice);
  const [cursor, setCursor] = useState<Millis>();
  const palette = usePalette();

  function valueOf({ id, unit }: PlotSeries): ReactNode {
    if (cursor !== undefined) return <Value value={feed.trace(id)?.valueNear(cursor, feed.extent())} unit={unit} />;
    return isLive(range) ? <LiveValue eventId={id} unit={unit} /> : <span className={classes.value} />;
  }

  return (
    <div className={classes.chart}>
      <div className={classes.area}>
        <Plot feed={feed} series={series} onCursor={setCursor} {...plot} />
        {notice && (
          <Text className={classes.notice} size="sm" c="dimmed">
            {notice}
          </Text>
        )}
        {cursor !== undefined && (
          <Text className={`${classes.cursorTime} numeric`} size="xs" c="dimmed">
            {formatDateTime(cursor)}
          </Text>
        )}
      </div>
      <ul className={`${classes.legend} numeric`}>
        {series.map((one, index) => (
          <li key={one.id}>
            <span className={classes.swatch} style={{ background: seriesColor(palette, index) }} />
            <Text span inherit c="dimmed" truncate>
              {one.label}
            </Text>
            {valueOf(one)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function Value({ value, unit }: { value?: number; unit: string }): ReactNode {
  return <span className={classes.value}>{value === undefined ? '–' : formatValue(value, unit)}</span>;
}

function LiveValue({ eventId, unit }: { eventId: string; unit: string }): ReactNode {
  const reading = useReading(eventId);
  return (
    <>
      <Value value={reading?.value} unit={unit} />
      {reading?.stale && <StaleBadge since={reading.time} />}
    </>
  );
}

/** A channel's trend, without axes or legend. */
export function Sparkline({ channel, range }: { channel: LabEvent; range: TimeRange }): ReactNode {
  return <Plot feed={useChannelFeed([channel.public_id], range)} series={[seriesOf(channel)]} axes="none" />;
}
