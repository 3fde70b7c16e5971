import type { LabEvent, Preview } from '@labwatch/contracts';
import { Box, Group, Paper, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconChartLine } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { spanOf, TONES } from '../alarms/chart-overlay';
import { ChannelChart } from '../charts/channel-chart';
import { RangePicker } from '../charts/range-picker';
import { extentOf, isLive } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { useTimeZone } from '../charts/time-zone';
import { formatZoned } from '../charts/zoned-time';
import { serverNow } from '../live/clock';
import { api } from '../shared/api';
import { Empty } from '../shared/empty';
import { formatCount, toIso, toMillis } from '../shared/format';
import { formatLimit, levelsOf } from './condition';
import { useChannel } from './condition-text';
import { conditionOf } from './draft';
import type { Draft } from './draft';

const TYPING_PAUSE_MS = 300;
const LIVE_REFRESH_MS = 30_000;
/** More lines than this would hide the data. */
const MOST_MARKED_FIRINGS = 40;

type Request = ReturnType<typeof conditionOf>;

export function RulePreview({ draft }: { draft: Draft }): ReactNode {
  const [range, setRange] = useState<TimeRange>({ last: 3600 });
  const { channel } = useChannel(draft.event_public_id);
  return (
    <Paper component="section" aria-label="Preview" p="md">
      {channel ? (
        <>
          <Group justify="space-between" gap="xs" mb={4}>
            <Title order={2} size="h5">
              What it would have done
            </Title>
            <Group gap="xs">
              <RangePicker range={range} onChange={setRange} />
            </Group>
          </Group>
          <Replay key={channel.public_id} draft={draft} channel={channel} range={range} onZoom={setRange} />
        </>
      ) : (
        <Empty
          icon={IconChartLine}
          title="Choose a channel"
          description="Its history appears here, with the times at which this rule would have fired."
        />
      )}
    </Paper>
  );
}

interface Props {
  draft: Draft;
  channel: LabEvent;
  range: TimeRange;
  onZoom: (range: TimeRange) => void;
}

function Replay({ draft, channel, range, onZoom }: Props): ReactNode {
  const zone = useTimeZone();
  const condition = conditionOf(draft);
  const complete = !Object.values(condition).some(Number.isNaN);
  const wanted = complete ? JSON.stringify(condition) : '';
  const [settled] = useDebouncedValue(wanted, TYPING_PAUSE_MS);
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['rule-preview', settled, range],
    async queryFn() {
      const [start, end] = extentOf(range, serverNow()).map(toIso);
      const preview = await api.rules.preview({ ...(JSON.parse(settled) as Request), start, end });
      return { ...preview, cutShort: toMillis(preview.checked_until) < toMillis(end) - 1 };
    },
    enabled: settled !== '',
    placeholderData: keepPreviousData,
    refetchInterval: isLive(range) && LIVE_REFRESH_MS,
  });
  const preview = complete && !error ? data : undefined;
  const outdated = isPlaceholderData || settled !== wanted;

  const { unit } = channel;
  const tone = TONES[draft.severity];
  const limits = levelsOf(condition).map((value) => ({ value, tone, label: formatLimit(value, unit) }));
  const clearing = (condition.deadband > 0 ? levelsOf(condition, condition.deadband) : []).map((value) => ({
    value,
    tone: 'neutral' as const,
    label: `Clears past ${formatLimit(value, unit)}`,
  }));
  const firings = preview && preview.firing_count <= MOST_MARKED_FIRINGS ? preview.firings : [];

  function verdict(): string {
    if (!complete) return 'Fill in the numbers above to see when the rule would have fired.';
    if (error) return `No preview: ${error.message}`;
    if (!preview) return 'Checking the history…';
    const rest = preview.cutShort
      ? ` Only samples up to ${formatZoned(toMillis(preview.checked_until), zone)} were checked.`
      : '';
    return summaryOf(preview, zone) + rest;
  }

  return (
    <>
      <Text
        role="status"
        aria-busy={outdated}
        size="sm"
        mb="xs"
        c={complete && error ? 'var(--mantine-color-error)' : outdated ? 'dimmed' : undefined}
      >
        {verdict()}
      </Text>
      <Box h={280}>
        <ChannelChart
          channels={[channel]}
          range={range}
          onZoom={onZoom}
          withAlarms={false}
          thresholds={[...limits, ...clearing]}
          spans={preview?.alarms.map((alarm) => spanOf({ ...alarm, severity: draft.severity }))}
          markers={firings.map(({ time }) => ({ time: toMillis(time), label: '' }))}
        />
      </Box>
      {preview && preview.alarm_count > 0 && (
        <Text size="xs" c="dimmed" mt="xs">
          Shaded: the alarm stands
          {preview.alarms.length < preview.alarm_count && ` (the first ${preview.alarms.length.toLocaleString()})`}.
          {firings.length > 0 ? ' Upright lines: the action fires.' : ' Zoom in to see each firing.'}
        </Text>
      )}
    </>
  );
}

function summaryOf({ samples, alarm_count, firing_count, alarms }: Preview, zone: string): string {
  if (alarm_count === 0) {
    if (samples === 0) return 'There are no samples to check in this range.';
    return `It would not have fired on the ${formatCount(samples, 'sample')} in this range.`;
  }
  const first = formatZoned(toMillis(alarms[0].raised_at), zone);
  return `It would have raised ${formatCount(alarm_count, 'alarm')} and fired ${formatCount(firing_count, 'time')}, first on ${first}.`;
}
