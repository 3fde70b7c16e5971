import type { LabEvent } from '@labwatch/contracts';
import { Paper, Stack } from '@mantine/core';
import { useId } from 'react';
import type { ReactNode } from 'react';
import { ChannelChart } from './channel-chart';
import type { ChannelChartProps } from './channel-chart';

/** Which channels share a chart. */
export type Grouping = 'unit' | 'together' | 'apart';

/** As many as there are colours. */
const LINES_PER_CHART = 10;

function chartsOf(channels: LabEvent[], grouping: Grouping): LabEvent[][] {
  const charts: LabEvent[][] = [];
  for (const channel of channels) {
    const fits = (chart: LabEvent[]): boolean =>
      chart.length < LINES_PER_CHART && (grouping === 'together' || chart[0].unit === channel.unit);
    const chart = grouping === 'apart' ? undefined : charts.find(fits);
    if (chart) chart.push(channel);
    else charts.push([channel]);
  }
  return charts;
}

/** Charts above one another, with one range and one cursor. */
export function ChartStack({
  channels,
  grouping = 'unit',
  ...view
}: ChannelChartProps & { grouping?: Grouping }): ReactNode {
  const cursorKey = useId();
  const charts = chartsOf(channels, grouping);
  return (
    <Stack gap="sm">
      {charts.map((chart) => (
        <Paper
          key={chart[0].public_id}
          component="section"
          aria-label={chart.map(({ name }) => name).join(', ')}
          p="sm"
          h={(charts.length === 1 ? 400 : 240) + 16 * chart.length}
        >
          <ChannelChart channels={chart} cursorKey={cursorKey} {...view} />
        </Paper>
      ))}
    </Stack>
  );
}
