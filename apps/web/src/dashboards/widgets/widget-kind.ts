import type { LabEvent, Widget } from '@labwatch/contracts';
import type { GetInputPropsReturnType } from '@mantine/form';
import type { Icon } from '@tabler/icons-react';
import type { ComponentType } from 'react';
import type { Marker } from '../../charts/plot-options';
import type { TimeRange } from '../../charts/time-range';
import type { Size } from '../layout';

/** Unchecked: any client may have written it. */
export type Config = Record<string, unknown>;

/** What all the widgets of a dashboard share. */
export interface DashboardView {
  range: TimeRange;
  onZoom?: (range: TimeRange) => void;
  markers: Marker[];
  cursorKey: string;
}

export interface WidgetProps {
  /** At least one, unless the kind takes none. */
  channels: LabEvent[];
  config: Config;
  view: DashboardView;
  /** Whether the person may move outputs from here. */
  operable: boolean;
}

export interface FieldsProps {
  /** Those chosen so far. */
  channels: LabEvent[];
  /** The props of the input for one key of the config. */
  field: (key: string, type?: 'checkbox') => GetInputPropsReturnType;
}

/** A kind's own part of the widget form. */
interface Settings {
  /** Holds every key that has a field. An empty text is not stored. */
  defaults: Config;
  Fields: ComponentType<FieldsProps>;
  /** What is wrong, by key. */
  check?: (config: Config, channels: LabEvent[]) => Record<string, string | undefined>;
}

export const CHANNEL_LIMITS = { none: 0, one: 1, many: Infinity };

export interface WidgetKind {
  label: string;
  description: string;
  icon: Icon;
  size: Size;
  channels: keyof typeof CHANNEL_LIMITS;
  /** It writes to its channel, which must be an output. */
  commands?: boolean;
  settings?: Settings;
  Body: ComponentType<WidgetProps>;
}

export const isOutput = ({ type }: LabEvent): boolean => type !== 'sensor';

export function configOf({ config_json }: Pick<Widget, 'config_json'>): Config {
  // The server has checked that it is JSON, but not that it is an object.
  const config: unknown = config_json ? JSON.parse(config_json) : null;
  return typeof config === 'object' ? { ...config } : {};
}

export function channelIdsOf(widget: Pick<Widget, 'event_public_id' | 'config_json'>): string[] {
  const ids = [widget.event_public_id, configOf(widget).event_public_ids].flat();
  return [...new Set(ids.filter((id): id is string => typeof id === 'string' && id !== ''))];
}

/** The reverse of `channelIdsOf` and `configOf`. */
export function contentOf(ids: string[], config: Config): Pick<Widget, 'event_public_id' | 'config_json'> {
  const [event_public_id = null, ...further] = ids;
  const entries = Object.entries({ ...config, event_public_ids: further.length > 0 ? further : '' });
  const kept = entries.filter(([, value]) => value !== '');
  return { event_public_id, config_json: kept.length > 0 ? JSON.stringify(Object.fromEntries(kept)) : null };
}
