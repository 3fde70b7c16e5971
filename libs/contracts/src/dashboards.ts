import { z } from 'zod';
import { Id, jsonText, name, Time } from './common';

export const WidgetType = z.enum(['line_chart', 'gauge', 'stat_card', 'actuator_toggle', 'setpoint', 'table', 'text']);
export type WidgetType = z.infer<typeof WidgetType>;

export const GRID_COLUMNS = 12;
export const MAX_WIDGETS = 200;

const WidgetFields = z.object({
  widget_type: WidgetType,
  title: name(),
  event_public_id: Id.nullable(),
  x: z.int().min(0).max(GRID_COLUMNS),
  y: z.int().min(0).max(10_000),
  w: z.int().min(1).max(GRID_COLUMNS),
  h: z.int().min(1).max(12),
  config_json: jsonText(20_000)
    .nullable()
    .describe('JSON that the widget type defines. Charts and tables list further channels in event_public_ids'),
});
const { shape } = WidgetFields;

export const WidgetCreate = WidgetFields.extend({
  event_public_id: shape.event_public_id.default(null),
  x: shape.x.default(0),
  y: shape.y.default(0),
  w: shape.w.default(4),
  h: shape.h.default(3),
  config_json: shape.config_json.default(null),
}).meta({ id: 'WidgetCreate' });
export type WidgetCreate = z.infer<typeof WidgetCreate>;

export const WidgetUpdate = WidgetFields.partial().meta({ id: 'WidgetUpdate' });
export type WidgetUpdate = z.infer<typeof WidgetUpdate>;

export const Widget = WidgetFields.extend({ public_id: Id }).meta({ id: 'Widget' });
export type Widget = z.infer<typeof Widget>;

export const DashboardCreate = z
  .object({
    name: name(),
    is_global: z.boolean().default(false),
    widgets: z.array(WidgetCreate).max(MAX_WIDGETS).default([]),
  })
  .meta({ id: 'DashboardCreate' });
export type DashboardCreate = z.infer<typeof DashboardCreate>;

export const DashboardUpdate = z
  .object({
    name: name(),
    is_global: z.boolean(),
    layout: z
      .array(Widget.pick({ public_id: true, x: true, y: true, w: true, h: true }))
      .max(MAX_WIDGETS)
      .describe('Moves several widgets at once'),
  })
  .partial()
  .meta({ id: 'DashboardUpdate' });
export type DashboardUpdate = z.infer<typeof DashboardUpdate>;

export const Dashboard = z
  .object({
    public_id: Id,
    name: z.string(),
    is_global: z.boolean(),
    created_on: Time,
    user_public_id: Id.nullable(),
    widgets: z.array(Widget),
  })
  .meta({ id: 'Dashboard' });
export type Dashboard = z.infer<typeof Dashboard>;
