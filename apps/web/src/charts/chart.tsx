import { Text } from '@mantine/core';
import { useState, useSyncExternalStore } from 'react';
import type { ReactNode } from 'react';
import { useReading } from '../live/readings';
import { StaleBadge } from '../live/stale-badge';
import { formatValue } from '../shared/format';
import type { Millis } from '../shared/format';
import classes from './chart.module.css';
import { seriesColor, usePalette } from './palette';
import { Plot } from './plot';
import type { PlotProps } from './plot';
import type { PlotSeries } from './plot-options';
import { useRangeStatistics } from './range-statistics';
import { isLive } from './time-range';
import type { TimeRange } from './time-range';
import { useTimeZone } from './time-zone';
import { decimalsFor, formatElapsed, formatZoned } from './zoned-time';

/** A line, with the channel and range that its entry in the legend sums up. */
export interface ChartLine {
  series: PlotSeries;
  eventId: string;
  range: TimeRange;
}

interface Props extends Omit<PlotProps, 'series' | 'onCursor' | 'zone'> {
  lines: ChartLine[];
}

/** A plot with its legend. Fills its parent, which needs a height. */
export function Chart({ lines, ...plot }: Props): ReactNode {
  const { feed, axes } = plot;
  const notice = useSyncExternalStore(feed.subscribe, feed.notice);
  const [cursor, setCursor] = useState<Millis>();
  const palette = usePalette();
  const zone = useTimeZone();
  const extent = feed.extent();
  const decimals = decimalsFor(extent[1] - extent[0]);

  function valueOf({ series: { id, unit }, eventId, range }: ChartLine): ReactNode {
    if (cursor === undefined) return isLive(range) && <LiveValue eventId={eventId} unit={unit} />;
    const value = feed.trace(id)?.valueNear(cursor, extent);
    return <span className={classes.value}>{value === undefined ? '–' : formatSample(value, unit)}</span>;
  }

  return (
    <div className={classes.chart}>
      <div className={classes.area}>
        <Plot {...plot} series={lines.map(({ series }) => series)} zone={zone} onCursor={setCursor} />
        {notice && (
          <Text className={classes.notice} size="sm" c="dimmed">
            {notice}
          </Text>
        )}
        {cursor !== undefined && (
          <Text component="time" className={`${classes.cursorTime} numeric`} size="xs" c="dimmed">
            {axes === 'elapsed' ? formatElapsed(cursor, decimals) : formatZoned(cursor, zone, decimals)}
          </Text>
        )}
      </div>
      {/* A long legend scrolls, which the keyboard must be able to do too. */}
      <ul className={`${classes.legend} numeric`} aria-label="Legend" tabIndex={0}>
        {lines.map((line, index) => (
          <li key={line.series.id}>
            <span className={classes.name}>
              <span className={classes.swatch} style={{ background: seriesColor(palette, index) }} />
              <Text span inherit truncate title={line.series.label}>
                {line.series.label}
              </Text>
              {valueOf(line)}
            </span>
            <RangeFigures {...line} />
          </li>
        ))}
      </ul>
    </div>
  );
}

const sampleFormat = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 8 });

/** With more digits than a live value has, because the cursor holds still. */
function formatSample(value: number, unit: string): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e8);
  return `${plain ? sampleFormat.format(value + 0) : Number(value.toPrecision(8)).toExponential()} ${unit}`.trim();
}

function LiveValue({ eventId, unit }: { eventId: string; unit: string }): ReactNode {
  const reading = useReading(eventId);
  return (
    <>
      <span className={classes.value}>{reading ? formatValue(reading.value, unit) : '–'}</span>
      {reading?.stale && <StaleBadge since={reading.time} />}
    </>
  );
}

function RangeFigures({ eventId, range }: ChartLine): ReactNode {
  const statistics = useRangeStatistics(eventId, range);
  return (
    <span className={classes.figures}>
      {(['min', 'max', 'mean'] as const).map((key) => (
        <span key={key} title={statistics && `${statistics[key]} (${statistics.count.toLocaleString()} samples)`}>
          {key} <b>{statistics ? formatValue(statistics[key]) : '–'}</b>
        </span>
      ))}
    </span>
  );
}
