import type { WidgetType } from '@labwatch/contracts';

/** A widget that names channels of the instance, since their events do not exist yet. */
type WidgetPreset = [type: WidgetType, title: string, channels: string[], x: number, y: number, w: number, h: number];

/** An instance together with a dashboard for it. */
export interface Preset {
  pluginId: string;
  instanceName: string;
  dashboardName: string;
  widgets: WidgetPreset[];
}

export const SYSTEM_PRESET: Preset = {
  pluginId: 'system',
  instanceName: 'System',
  dashboardName: 'Overview',
  widgets: [
    ['gauge', 'CPU', ['cpu_percent'], 0, 0, 3, 2],
    ['gauge', 'Memory', ['memory_percent'], 3, 0, 3, 2],
    ['gauge', 'Disk', ['disk_percent'], 6, 0, 2, 2],
    ['stat_card', 'Memory used', ['memory_used_gb'], 8, 0, 2, 2],
    ['stat_card', 'Load average', ['load_avg_1m'], 10, 0, 2, 2],
    ['line_chart', 'CPU and memory', ['cpu_percent', 'memory_percent'], 0, 2, 12, 4],
    ['line_chart', 'Load', ['load_avg_1m'], 0, 6, 6, 3],
    ['line_chart', 'Disk used', ['disk_used_gb'], 6, 6, 6, 3],
  ],
};

export const DEMO_PRESET: Preset = {
  pluginId: 'simulated',
  instanceName: 'Demo rig',
  dashboardName: 'Demo rig',
  widgets: [
    ['setpoint', 'Heater', ['heater_power'], 0, 0, 3, 2],
    ['setpoint', 'Valve', ['valve_position'], 3, 0, 3, 2],
    ['gauge', 'Reactor temperature', ['temp_reactor'], 6, 0, 3, 2],
    ['stat_card', 'Chamber pressure', ['pressure_chamber'], 9, 0, 3, 2],
    ['line_chart', 'Temperatures', ['temp_reactor', 'temp_inlet', 'temp_outlet'], 0, 2, 12, 4],
    ['line_chart', 'Pressure', ['pressure_chamber'], 0, 6, 6, 3],
    ['line_chart', 'Flow', ['volume_flow'], 6, 6, 6, 3],
  ],
};
