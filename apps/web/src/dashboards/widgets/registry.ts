import type { WidgetType } from '@labwatch/contracts';
import { actuatorToggle } from './actuator-toggle';
import { gauge } from './gauge';
import { lineChart } from './line-chart';
import { setpoint } from './setpoint';
import { statCard } from './stat-card';
import { table } from './table';
import { text } from './text';
import type { WidgetKind } from './widget-kind';

export const WIDGET_KINDS: Record<WidgetType, WidgetKind> = {
  line_chart: lineChart,
  gauge,
  stat_card: statCard,
  table,
  actuator_toggle: actuatorToggle,
  setpoint,
  text,
};
