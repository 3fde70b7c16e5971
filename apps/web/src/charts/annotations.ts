import uPlot from 'uplot';
import type { Millis } from '../shared/format';
import type { Palette, Tone } from './palette';
import { font, FONT_SIZE, scaleOf } from './plot-options';
import type { Marker, PlotLayout } from './plot-options';

/** A shaded stretch of time, such as an alarm. Without `to` it is still going on. */
export interface Span {
  from: Millis;
  to?: Millis;
  label?: string;
  tone?: Tone;
}

interface Annotations extends Pick<PlotLayout, 'series' | 'thresholds'> {
  markers: Marker[];
  spans: Span[];
}

const LABEL_ROWS = 3;
const ROW_HEIGHT = 15;

export function drawAnnotations(plot: uPlot, annotations: Annotations, palette: Palette): void {
  const { series, markers, spans, thresholds = [] } = annotations;
  const { ctx, bbox } = plot;
  const pixel = uPlot.pxRatio;
  const [right, bottom] = [bbox.left + bbox.width, bbox.top + bbox.height];
  const xOf = (time: Millis): number => plot.valToPos(time, 'x', true);

  function line(x0: number, y0: number, x1: number, y1: number, color: string): void {
    ctx.strokeStyle = color;
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
  }

  /** Writes right of x, or left of it at the right edge, on a patch that keeps it legible over the data. */
  function write(label: string, x: number, y: number, color: string): void {
    const text = label.length > 32 ? `${label.slice(0, 31)}…` : label;
    const width = ctx.measureText(text).width + 6 * pixel;
    const left = x + width > right ? x - width - pixel : x + pixel;
    ctx.fillStyle = palette.labelBackground;
    ctx.fillRect(left, y, width, (ROW_HEIGHT - 1) * pixel);
    ctx.fillStyle = color;
    ctx.fillText(text, left + 3 * pixel, y + 2 * pixel);
  }

  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  Object.assign(ctx, { font: font(FONT_SIZE * pixel), textAlign: 'left', textBaseline: 'top', lineWidth: pixel });
  ctx.setLineDash([3 * pixel, 3 * pixel]);

  for (const { from, to, label, tone = 'neutral' } of spans) {
    const [start, end] = [Math.max(xOf(from), bbox.left), Math.min(to === undefined ? right : xOf(to), right)];
    if (end < start) continue;
    ctx.fillStyle = `${palette.tones[tone]}22`;
    ctx.fillRect(start, bbox.top, Math.max(end - start, 2 * pixel), bbox.height);
    if (label) write(label, start, bottom - ROW_HEIGHT * pixel, palette.tones[tone]);
  }

  const levels = thresholds
    .flatMap(({ value, unit = series[0]?.unit, label, tone = 'critical' }) =>
      series.some((one) => one.unit === unit)
        ? [{ y: plot.valToPos(value, scaleOf(unit), true), label, color: palette.tones[tone] }]
        : [],
    )
    .sort((a, b) => a.y - b.y);
  const row = ROW_HEIGHT * pixel;
  // Of those that are off the chart, the nearest on each side is named.
  const [over, under] = [levels.findLast(({ y }) => y < bbox.top), levels.find(({ y }) => y > bottom)];
  if (over?.label) write(`↑ ${over.label}`, bbox.left, bbox.top, over.color);
  if (under?.label) write(`↓ ${under.label}`, bbox.left, bottom - row, under.color);
  const inView = levels.filter(({ y }) => y >= bbox.top && y <= bottom);
  for (const { y, color } of inView) line(bbox.left, y, right, y, color);
  let free = bbox.top + (over ? row : 0);
  for (const { y, label, color } of inView) {
    if (!label) continue;
    // On the left, clear of the newest samples. Above its line if there is room, or else below the labels before it.
    const top = y - row >= free ? y - row : Math.max(y + pixel, free);
    write(label, bbox.left, top, color);
    free = top + row;
  }

  const visible = markers
    .map(({ time, label }) => ({ x: xOf(time), label }))
    .filter(({ x }) => x >= bbox.left && x <= right);
  for (const { x } of visible) line(x, bbox.top, x, bottom, palette.text);
  for (const [index, { x, label }] of visible.entries()) {
    if (label) write(label, x, bbox.top + (index % LABEL_ROWS) * ROW_HEIGHT * pixel, palette.text);
  }
  ctx.restore();
}
