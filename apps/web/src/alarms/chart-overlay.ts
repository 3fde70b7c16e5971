import type { Alarm, LabEvent, Page, Severity, Threshold as RuleThreshold } from '@labwatch/contracts';
import { keepPreviousData, useQueries, useQuery } from '@tanstack/react-query';
import type { Span } from '../charts/annotations';
import type { Tone } from '../charts/palette';
import type { Threshold } from '../charts/plot-options';
import { extentOf, isLive } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { serverNow } from '../live/clock';
import { formatLimit, levelsOf } from '../rules/condition';
import { api } from '../shared/api';
import { toIso, toMillis } from '../shared/format';

/** For what the server does not announce. */
const REFRESH_MS = 60_000;

export const TONES: Record<Severity, Tone> = {
  critical: 'critical',
  error: 'critical',
  warning: 'warning',
  info: 'neutral',
};

export const spanOf = (alarm: Pick<Alarm, 'raised_at' | 'cleared_at' | 'severity'>, label?: string): Span => ({
  from: toMillis(alarm.raised_at),
  to: alarm.cleared_at ? toMillis(alarm.cleared_at) : undefined,
  tone: TONES[alarm.severity],
  label,
});

export const useThresholds = (enabled = true): RuleThreshold[] | undefined =>
  useQuery({ queryKey: ['thresholds'], queryFn: api.rules.thresholds, refetchInterval: REFRESH_MS, enabled }).data;

function newestIn(range: TimeRange, event_public_id?: string): Promise<Page<Alarm>> {
  const [start, end] = extentOf(range, serverNow()).map(toIso);
  return api.alarms.list({ event_public_id, start, end: isLive(range) ? undefined : end, page_size: 100 });
}

/**
 * All charts of a range share one request for the whole lab's newest alarms, which each push repeats. Only where those
 * fill a page does each channel ask for its own, once a minute, so that a noisy rule cannot hide another's alarms.
 */
function useAlarmsIn(range: TimeRange, eventIds: string[]): Alarm[] {
  const { data: shared } = useQuery({
    queryKey: ['alarms', 'range', range],
    queryFn: () => newestIn(range),
    placeholderData: keepPreviousData,
    enabled: eventIds.length > 0,
  });
  const older = useQueries({
    queries: (shared && shared.total > shared.data.length ? eventIds : []).map((id) => ({
      queryKey: ['channel-alarms', id, range],
      queryFn: () => newestIn(range, id),
      refetchInterval: REFRESH_MS,
    })),
  });
  const all = [...older.map(({ data }) => data), shared].flatMap((page) => page?.data ?? []);
  const unique = new Map(all.map((alarm) => [alarm.public_id, alarm]));
  return [...unique.values()].filter(({ event_public_id }) => eventIds.includes(event_public_id));
}

/** The limits of the rules that watch some channels, and those channels' alarms, for a chart to draw. */
export function useAlarmOverlay(channels: LabEvent[], range: TimeRange): { thresholds: Threshold[]; spans: Span[] } {
  const rules = useThresholds(channels.length > 0) ?? [];
  const alarms = useAlarmsIn(
    range,
    channels.map(({ public_id }) => public_id),
  );
  const thresholds = channels.flatMap(({ public_id, unit }) =>
    rules
      .filter(({ event_public_id }) => event_public_id === public_id)
      .flatMap((rule) =>
        levelsOf(rule).map((value) => ({
          value,
          unit,
          label: `${formatLimit(value, unit)} · ${rule.name}`,
          tone: TONES[rule.severity],
          onlyNear: true,
        })),
      ),
  );
  // Other alarms are named by their threshold's line.
  const spans = alarms.map((alarm) => spanOf(alarm, alarm.operator === 'no_data' ? alarm.rule_name : undefined));
  return { thresholds, spans };
}
