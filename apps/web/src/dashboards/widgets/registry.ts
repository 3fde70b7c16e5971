import type { WidgetType } from '@labwatch/contracts';
import { gauge } from './gauge';
import { lineChart } from './line-chart';
import { statCard } from './stat-card';
import type { WidgetKind } from './widget-kind';

export const WIDGET_KINDS: Partial<Record<WidgetType, WidgetKind>> = {
  line_chart: lineChart,
  gauge,
  stat_card: statCard,
};
