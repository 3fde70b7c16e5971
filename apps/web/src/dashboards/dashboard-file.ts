import type { Dashboard, LabEvent, Widget, WidgetCreate } from '@labwatch/contracts';
import { COLUMNS, LAST_ROW, MAX_HEIGHT } from './layout';
import { WIDGET_KINDS } from './widgets/registry';
import { channelIdsOf, configOf, contentOf } from './widgets/widget-kind';
import type { Config } from './widgets/widget-kind';

const FORMAT = 'labwatch-dashboard';
const VERSION = 1;
const MAX_BYTES = 5_000_000;
const BOUNDS = { x: [0, COLUMNS], y: [0, LAST_ROW], w: [1, COLUMNS], h: [1, MAX_HEIGHT] };

/** The id finds a channel that was renamed, and the name finds it on another server. */
export interface ChannelReference {
  public_id?: string;
  name: string;
}

interface FileWidget extends Pick<Widget, 'widget_type' | 'title' | 'x' | 'y' | 'w' | 'h'> {
  channels: ChannelReference[];
  config: Config;
}

export interface DashboardFile {
  name: string;
  widgets: FileWidget[];
}

export function writeDashboardFile({ name, widgets }: Dashboard, channels: LabEvent[]): string {
  const references = new Map(channels.map(({ public_id, name }) => [public_id, { public_id, name }]));
  const entries = widgets.map((widget): FileWidget => {
    const { public_id, event_public_id, config_json, ...rest } = widget;
    const { event_public_ids, ...config } = configOf(widget);
    return { ...rest, channels: channelIdsOf(widget).flatMap((id) => references.get(id) ?? []), config };
  });
  return `${JSON.stringify({ format: FORMAT, version: VERSION, name, widgets: entries }, null, 2)}\n`;
}

/** Throws a sentence that says what is wrong with the file. */
export async function readDashboardFile(blob: Blob): Promise<DashboardFile> {
  if (blob.size > MAX_BYTES) throw new Error('This file is too large to be a dashboard.');
  const file = parseJson(await blob.text());
  if (!isObject(file) || file.format !== FORMAT) throw new Error('This is not a dashboard exported from Labwatch.');
  if (file.version !== VERSION) throw new Error('This file comes from another version of Labwatch.');
  if (!Array.isArray(file.widgets)) throw new Error('This file has no list of widgets.');
  return { name: typeof file.name === 'string' ? file.name : '', widgets: file.widgets.map(readWidget) };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error('This file is not JSON, or it was cut short.', { cause });
  }
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readWidget(entry: unknown, index: number): FileWidget {
  const fault = (text: string): Error => new Error(`Widget ${index + 1} ${text}.`);
  if (!isObject(entry)) throw fault('is not an object');
  const { widget_type, title, channels = [], config = {} } = entry;
  if (typeof widget_type !== 'string' || !Object.hasOwn(WIDGET_KINDS, widget_type))
    throw fault(`needs one of these as its widget_type: ${Object.keys(WIDGET_KINDS).join(', ')}`);
  if (typeof title !== 'string' || title.trim() === '') throw fault('has no title');
  for (const [key, [min, max]] of Object.entries(BOUNDS)) {
    const value = entry[key];
    if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max)
      throw fault(`needs a whole number from ${min} to ${max} as its ${key}`);
  }
  if (!Array.isArray(channels) || !channels.every((one) => isObject(one) && typeof one.name === 'string'))
    throw fault('needs a list of channels, each with a name');
  if (!isObject(config)) throw fault('needs an object as its config');
  return { ...entry, channels: channels as ChannelReference[], config } as FileWidget;
}

export type FindChannel = (reference: ChannelReference) => LabEvent | undefined;

export function channelFinder(channels: LabEvent[]): FindChannel {
  const byId = new Map<unknown, LabEvent>(channels.map((channel) => [channel.public_id, channel]));
  const byName = new Map(channels.map((channel) => [channel.name, channel]));
  return ({ public_id, name }) => byId.get(public_id) ?? byName.get(name);
}

/** The file's widgets for this server, without the channels that it lacks. */
export const widgetsOf = ({ widgets }: DashboardFile, find: FindChannel): WidgetCreate[] =>
  widgets.map(({ widget_type, title, x, y, w, h, channels, config }) => {
    const ids = channels.flatMap((reference) => find(reference)?.public_id ?? []);
    return { widget_type, title, x, y, w, h, ...contentOf(ids, config) };
  });
