import uPlot from 'uplot';
import { TIME_ZONE } from '../shared/format';
import type { Millis } from '../shared/format';
import { seriesColor } from './palette';
import type { Palette, Tone } from './palette';
import { elapsedAxis, timeAxis } from './time-axis';

export interface PlotSeries {
  /** Names the trace in the feed. */
  id: string;
  label: string;
  /** Series of one unit share an axis. */
  unit: string;
  /** Holds each value until the next, as an output does. */
  stepped?: boolean;
}

/** A labelled vertical line, such as a note. */
export interface Marker {
  time: Millis;
  label: string;
}

/** A horizontal line, such as a rule's limit. Its axis widens to keep it in view. */
export interface Threshold {
  value: number;
  /** Picks the axis. Defaults to the first series' unit. */
  unit?: string;
  label?: string;
  tone?: Tone;
  /** Widens the axis only where the data keeps a third of it. Further off, it is named at the chart's edge. */
  onlyNear?: boolean;
}

export interface PlotLayout {
  series: PlotSeries[];
  thresholds?: Threshold[];
  /** The time zone of the axis. Defaults to the browser's. */
  zone?: string;
  /** `elapsed` labels the axis with durations from zero. `none` draws a sparkline: no axes and no cursor. */
  axes?: 'time' | 'elapsed' | 'none';
  /** Plots with the same key share their cursor. */
  cursorKey?: string;
}

export const FONT_SIZE = 11;
export const font = (size: number): string => `${size}px Inter, system-ui, sans-serif`;
export const scaleOf = (unit: string): string => `unit:${unit}`;

/** Samples get dots once they are this many pixels apart, on average. */
const DOT_SPACING = 10;
/** Value axes are at least this wide, so that the time axes of charts above one another line up. */
const AXIS_WIDTH = 64;

const unitsOf = (series: PlotSeries[]): string[] => [...new Set(series.map(({ unit }) => unit))];

const tickNumber = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 12 });

function valueTick(value: number, unit: string): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
  const text = plain ? tickNumber.format(value + 0) : Number(value.toPrecision(12)).toExponential();
  return `${text} ${unit}`.trim();
}

function axesOf({ series, axes, zone = TIME_ZONE }: PlotLayout, palette: Palette): uPlot.Axis[] {
  const common = { font: font(FONT_SIZE), stroke: palette.text, ticks: { show: false }, show: axes !== 'none' };
  const grid = { stroke: palette.grid, width: 1 };
  return [
    { ...common, ...(axes === 'elapsed' ? elapsedAxis : timeAxis(zone)), grid, size: 24 },
    ...unitsOf(series).map((unit, index): uPlot.Axis => ({
      ...common,
      scale: scaleOf(unit),
      side: index % 2 === 0 ? 3 : 1,
      grid: { ...grid, show: index === 0 },
      space: (_plot, _axis, _min, _max, height) => Math.min(32, Math.max(16, height / 4)),
      values: (_plot, values) => values.map((value) => valueTick(value, unit)),
      size: (_plot, labels: string[] | null) =>
        Math.max(index === 0 ? AXIS_WIDTH : 0, ...(labels ?? []).map(({ length }) => 10 + 6.5 * length)),
    })),
  ];
}

/** A sample with no neighbour to join would be invisible without a dot. */
function lonePoints(plot: uPlot, seriesIndex: number): number[] {
  const values = plot.data[seriesIndex];
  const lone: number[] = [];
  let [run, last] = [0, 0];
  for (let index = 0; index <= values.length; index++) {
    if (typeof values[index] === 'number') {
      run++;
      last = index;
    } else if (values[index] === null || index === values.length) {
      if (run === 1) lone.push(last);
      run = 0;
    }
  }
  return lone;
}

function dottedPoints(plot: uPlot, seriesIndex: number): number[] {
  const [times, values] = [plot.data[0], plot.data[seriesIndex]];
  const { min = 0, max = 0 } = plot.scales.x;
  const spacing = (DOT_SPACING * uPlot.pxRatio * (max - min)) / plot.bbox.width;
  const visible: number[] = [];
  for (let index = 0; index < values.length; index++) {
    if (typeof values[index] === 'number' && times[index] >= min && times[index] <= max) visible.push(index);
  }
  const covered = times[visible[visible.length - 1]] - times[visible[0]];
  return covered >= (visible.length - 1) * spacing ? visible : lonePoints(plot, seriesIndex);
}

function scalesOf({ series, thresholds = [] }: PlotLayout): uPlot.Scales {
  const scales: uPlot.Scales = { x: { time: false } };
  for (const unit of unitsOf(series)) {
    const limits = thresholds.filter((one) => (one.unit ?? series[0].unit) === unit);
    if (limits.length === 0) continue;
    scales[scaleOf(unit)] = {
      range(_plot, min: number | null, max: number | null) {
        const isNear = (value: number): boolean =>
          min === null || max === null || (value >= 2 * min - max && value <= 2 * max - min);
        const shown = limits.filter(({ value, onlyNear }) => !onlyNear || isNear(value)).map(({ value }) => value);
        return uPlot.rangeNum(Math.min(min ?? Infinity, ...shown), Math.max(max ?? -Infinity, ...shown), 0.1, true);
      },
    };
  }
  return scales;
}

export function plotOptions(layout: PlotLayout, palette: Palette): Omit<uPlot.Options, 'width' | 'height'> {
  const { series, axes, cursorKey } = layout;
  return {
    pxAlign: false,
    padding: axes === 'none' ? [2, 0, 0, 0] : [8, 12, 0, 0],
    legend: { show: false },
    scales: scalesOf(layout),
    axes: axesOf(layout, palette),
    cursor: {
      show: axes !== 'none',
      y: false,
      points: { show: false },
      drag: { setScale: false, dist: 6 },
      // uPlot's own double click fits the axis to the data, but the range belongs to the page.
      bind: { dblclick: () => null },
      sync: cursorKey ? { key: cursorKey, filters: { pub: (type) => type === 'mousemove' } } : undefined,
    },
    series: [
      {},
      ...series.map(({ unit, stepped }, index): uPlot.Series => {
        const color = seriesColor(palette, index);
        return {
          scale: scaleOf(unit),
          stroke: color,
          width: 1.5,
          pxAlign: false,
          fill: series.length === 1 ? `${color}14` : undefined,
          fillTo: (plot) => plot.scales[scaleOf(unit)].min ?? 0,
          paths: stepped ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
          points: { show: false, filter: axes === 'none' ? lonePoints : dottedPoints, size: 5, fill: color },
        };
      }),
    ],
  };
}
