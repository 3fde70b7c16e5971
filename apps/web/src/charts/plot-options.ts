import uPlot from 'uplot';
import { formatDuration } from '../shared/format';
import type { Millis } from '../shared/format';
import { seriesColor } from './palette';
import type { Palette } from './palette';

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

export interface PlotLayout {
  series: PlotSeries[];
  /** `elapsed` labels the axis with durations from zero. `none` draws a sparkline: no axes and no cursor. */
  axes?: 'time' | 'elapsed' | 'none';
  /** Plots with the same key share their cursor. */
  cursorKey?: string;
}

const FONT_SIZE = 11;
const font = (size: number): string => `${size}px Inter, system-ui, sans-serif`;
const scaleOf = (unit: string): string => `unit:${unit}`;

const DAY = 86_400_000;
const dateFormat = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(undefined, { hourCycle: 'h23', ...options });
const DATE = dateFormat({ month: 'short', day: 'numeric' });
const TICK_FORMATS: [leastStep: number, format: Intl.DateTimeFormat][] = [
  [28 * DAY, dateFormat({ year: 'numeric', month: 'short' })],
  [DAY, DATE],
  [60_000, dateFormat({ hour: '2-digit', minute: '2-digit' })],
  [1000, dateFormat({ hour: '2-digit', minute: '2-digit', second: '2-digit' })],
  [0, dateFormat({ minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3 })],
];

const timeTicks: uPlot.Axis.DynamicValues = (_plot, ticks, _axis, _space, step) => {
  const format = TICK_FORMATS.find(([leastStep]) => step >= leastStep)?.[1] ?? DATE;
  const isMidnight = (time: Millis): boolean => new Date(time).setHours(0, 0, 0, 0) === time;
  return ticks.map((time) => (step < DAY && isMidnight(time) ? DATE : format).format(time));
};

const ELAPSED_STEPS = [1, 10, 100, 500, 1000, 2000, 5000, 15_000, 30_000]
  .concat([1, 2, 5, 15, 30, 60, 120, 360, 720].map((minutes) => minutes * 60_000))
  .concat([1, 2, 7, 30, 90, 365, 3650].map((days) => days * DAY));

const elapsedTicks: uPlot.Axis.DynamicValues = (_plot, ticks, _axis, _space, step) =>
  ticks.map((time) => (step < 1000 ? `${time / 1000} s` : formatDuration(time / 1000)));

const tickNumber = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 12 });

function valueTick(value: number, unit: string): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
  const text = plain ? tickNumber.format(value + 0) : Number(value.toPrecision(12)).toExponential();
  return `${text} ${unit}`.trim();
}

function axesOf({ series, axes }: PlotLayout, palette: Palette): uPlot.Axis[] {
  const common = { font: font(FONT_SIZE), stroke: palette.text, ticks: { show: false }, show: axes !== 'none' };
  const grid = { stroke: palette.grid, width: 1 };
  const ticks = axes === 'elapsed' ? { values: elapsedTicks, incrs: ELAPSED_STEPS } : { values: timeTicks };
  const units = [...new Set(series.map(({ unit }) => unit))];
  return [
    { ...common, ...ticks, grid, size: 24, space: 84 },
    ...units.map((unit, index): uPlot.Axis => ({
      ...common,
      scale: scaleOf(unit),
      side: index % 2 === 0 ? 3 : 1,
      grid: { ...grid, show: index === 0 },
      space: (_plot, _axis, _min, _max, height) => Math.min(32, Math.max(16, height / 4)),
      values: (_plot, values) => values.map((value) => valueTick(value, unit)),
      size: (_plot, labels: string[] | null) => 10 + 6.5 * Math.max(0, ...(labels ?? []).map(({ length }) => length)),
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

export function plotOptions(layout: PlotLayout, palette: Palette): Omit<uPlot.Options, 'width' | 'height'> {
  const { series, axes, cursorKey } = layout;
  return {
    ms: 1,
    pxAlign: false,
    padding: axes === 'none' ? [2, 0, 0, 0] : [8, 12, 0, 0],
    legend: { show: false },
    scales: { x: { time: axes !== 'elapsed' } },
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
          points: { show: false, filter: lonePoints, size: 5, fill: color },
        };
      }),
    ],
  };
}

export function drawMarkers(plot: uPlot, markers: Marker[], palette: Palette): void {
  const { ctx, bbox } = plot;
  const pixel = uPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  Object.assign(ctx, { font: font(FONT_SIZE * pixel), textAlign: 'left', textBaseline: 'top', lineWidth: pixel });
  ctx.fillStyle = ctx.strokeStyle = palette.text;
  ctx.setLineDash([3 * pixel, 3 * pixel]);
  for (const [index, { time, label }] of markers.entries()) {
    const x = plot.valToPos(time, 'x', true);
    if (x < bbox.left || x > bbox.left + bbox.width) continue;
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    const text = label.length > 32 ? `${label.slice(0, 31)}…` : label;
    const width = ctx.measureText(text).width + 4 * pixel;
    // Labels take turns on three rows, and move left of their line at the right edge.
    const left = x + width > bbox.left + bbox.width ? x - width : x + 4 * pixel;
    ctx.fillText(text, left, bbox.top + (2 + (index % 3) * 14) * pixel);
  }
  ctx.restore();
}
