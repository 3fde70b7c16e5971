import type { LabEvent } from '@labwatch/contracts';
import { Group, Stack, TextInput } from '@mantine/core';
import { IconGauge } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { seriesColor, usePalette } from '../../charts/palette';
import { useReading } from '../../live/readings';
import { StaleBadge } from '../../live/stale-badge';
import { formatValue } from '../../shared/format';
import { numberFault, numberSetting } from './numbers';
import type { Config, FieldsProps, WidgetKind, WidgetProps } from './widget-kind';

export const gauge: WidgetKind = {
  label: 'Gauge',
  description: 'The newest value on a dial, which turns red outside its scale.',
  icon: IconGauge,
  size: { w: 3, h: 2 },
  channels: 'one',
  settings: { defaults: { min: '', max: '' }, Fields, check },
  Body: Gauge,
};

const scaleOf = (config: Config, channel?: LabEvent): { min: number; max: number } => ({
  min: numberSetting(config.min, channel?.min_value ?? NaN),
  max: numberSetting(config.max, channel?.max_value ?? NaN),
});

function Fields({ field, channels }: FieldsProps): ReactNode {
  const channel = channels.at(0);
  return (
    <Group grow align="flex-start">
      <TextInput label="Scale from" placeholder={String(channel?.min_value ?? 'As the channel')} {...field('min')} />
      <TextInput label="Scale to" placeholder={String(channel?.max_value ?? 'As the channel')} {...field('max')} />
    </Group>
  );
}

function check(config: Config, [channel]: LabEvent[]): Record<string, string | undefined> {
  const { min, max } = scaleOf(config, channel);
  const order = min >= max ? `Must be above ${min}` : undefined;
  return { min: numberFault(config.min), max: numberFault(config.max) ?? order };
}

/** Two thirds of a circle, open at the bottom. */
const ARC = { d: 'M 30.7 130 A 80 80 0 1 1 169.3 130', pathLength: 1, fill: 'none', strokeWidth: 12 };

function Gauge({ channels: [channel], config }: WidgetProps): ReactNode {
  const { name, unit } = channel;
  const { min, max } = scaleOf(config, channel);
  const reading = useReading(channel.public_id);
  const palette = usePalette();
  const text = reading ? formatValue(reading.value) : '–';
  const share = reading && max > min ? (reading.value - min) / (max - min) : 0;
  const current = reading && !reading.stale;
  const color = share < 0 || share > 1 ? 'var(--mantine-color-error)' : seriesColor(palette, 0);

  return (
    <Stack h="100%" gap={0} align="center">
      <svg
        viewBox="0 0 200 158"
        role="img"
        aria-label={`${name}: ${reading ? formatValue(reading.value, unit) : 'no value'}`}
        className="numeric"
        textAnchor="middle"
        strokeLinecap="round"
        fill={palette.text}
        style={{ flex: 1, minHeight: 0, width: '100%' }}
      >
        <path {...ARC} stroke={palette.grid} />
        {reading && (
          <path
            {...ARC}
            stroke={current ? color : palette.text}
            strokeDasharray={`${Math.min(Math.max(share, 0), 1)} 2`}
          />
        )}
        <text
          x={100}
          y={98}
          fontSize={Math.min(34, 200 / text.length)}
          fontWeight={600}
          fill={current ? 'currentColor' : undefined}
        >
          {text}
        </text>
        <text x={100} y={120} fontSize={16}>
          {unit}
        </text>
        <text x={32} y={155} fontSize={14}>
          {formatValue(min)}
        </text>
        <text x={168} y={155} fontSize={14}>
          {formatValue(max)}
        </text>
      </svg>
      {reading?.stale && <StaleBadge since={reading.time} />}
    </Stack>
  );
}
