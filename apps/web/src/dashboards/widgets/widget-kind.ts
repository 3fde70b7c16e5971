import type { LabEvent, Widget } from '@labwatch/contracts';
import type { ComponentType } from 'react';
import type { Marker } from '../../charts/plot-options';
import type { TimeRange } from '../../charts/time-range';

/** What all the widgets of a dashboard share. */
export interface DashboardView {
  range: TimeRange;
  onZoom: (range: TimeRange) => void;
  markers: Marker[];
  cursorKey: string;
}

export interface WidgetProps {
  /** At least one, unless the kind takes none. */
  channels: LabEvent[];
  /** Unchecked: any client may have written it. */
  config: Record<string, unknown>;
  view: DashboardView;
}

export interface WidgetKind {
  channels: 'none' | 'one' | 'many';
  Body: ComponentType<WidgetProps>;
}

export function configOf({ config_json }: Pick<Widget, 'config_json'>): Record<string, unknown> {
  // The server has checked that it is JSON, but not that it is an object.
  const config: unknown = config_json ? JSON.parse(config_json) : null;
  return typeof config === 'object' ? { ...config } : {};
}

export function channelIdsOf(widget: Pick<Widget, 'event_public_id' | 'config_json'>): string[] {
  const ids = [widget.event_public_id, configOf(widget).event_public_ids].flat();
  return [...new Set(ids.filter((id): id is string => typeof id === 'string' && id !== ''))];
}
