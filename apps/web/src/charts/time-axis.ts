import type uPlot from 'uplot';
import { formatDuration } from '../shared/format';
import type { Millis } from '../shared/format';
import type { Extent } from './time-range';
import { DAY, formatClock, formatElapsed, fromWall, offsetAt, toWall, wallFormat } from './zoned-time';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const MONTH = 30 * DAY;

const STEPS = [
  ...[0.001, 0.01, 0.1, 1, 10, 100].flatMap((step) => [step, 2 * step, 5 * step]),
  ...[1000, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 4, 7, 14].map((days) => days * DAY),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200].map((months) => months * MONTH),
];

function multiples([from, to]: Extent, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

const monthOf = (wall: Millis): number => new Date(wall).getUTCFullYear() * 12 + new Date(wall).getUTCMonth();

/** Round times on the zone's clocks. uPlot's own stop at the millisecond and depend on the browser's zone. */
export function timeTicks([from, to]: Extent, step: number, zone: string): Millis[] {
  // Short steps keep their pace through a clock change, so a repeated hour has ticks too.
  if (step <= HOUR) {
    const offset = offsetAt(from, zone);
    return multiples([from + offset, to + offset], step).map((wall) => wall - offset);
  }
  const [first, last] = [toWall(from, zone), toWall(to, zone)];
  const walls =
    step < MONTH
      ? multiples([first, last], step)
      : multiples([monthOf(first), monthOf(last)], step / MONTH).map((month) =>
          Date.UTC(Math.floor(month / 12), month % 12),
        );
  return walls.map((wall) => fromWall(wall, zone)).filter((time) => time >= from && time <= to);
}

const DATE_FORMAT = wallFormat({ month: 'short', day: 'numeric' });
const MONTH_FORMAT = wallFormat({ year: 'numeric', month: 'short' });
const decimalsOf = (step: number): number => (step < 1 ? 6 : step < 1000 ? 3 : 0);

function timeLabel(wall: Millis, step: number): string {
  if (step >= MONTH) return MONTH_FORMAT.format(wall);
  if (step >= DAY || wall % DAY === 0) return DATE_FORMAT.format(wall);
  const clock = formatClock(wall, decimalsOf(step));
  return step >= MINUTE ? clock.slice(0, 5) : clock;
}

/** Labels with decimals are wide. */
const space: uPlot.Axis.Space = (_plot, _axis, from, to) => (to - from < 30 ? 116 : to - from < 15_000 ? 96 : 84);

/** Leaves out a label that the canvas's right edge would cut. */
const uncut = (plot: uPlot, time: Millis, label: string): string =>
  plot.valToPos(time, 'x', true) / devicePixelRatio + 3.2 * label.length > plot.width ? '' : label;

// A duration names only two units, which cannot tell apart seconds after an hour or minutes after a day.
const elapsedLabel = (time: Millis, step: number): string =>
  step >= (time >= DAY ? HOUR : time >= HOUR ? MINUTE : 1000) || time === 0
    ? formatDuration(time / 1000)
    : formatElapsed(time, decimalsOf(step));

export const timeAxis = (zone: string): uPlot.Axis => ({
  space,
  incrs: STEPS,
  splits: (_plot, _axis, from, to, step) => timeTicks([from, to], step, zone),
  values: (plot, ticks, _axis, _space, step) =>
    ticks.map((time) => uncut(plot, time, timeLabel(toWall(time, zone), step))),
});

export const elapsedAxis: uPlot.Axis = {
  space,
  incrs: STEPS,
  splits: (_plot, _axis, from, to, step) => multiples([from, to], step),
  values: (plot, ticks, _axis, _space, step) => ticks.map((time) => uncut(plot, time, elapsedLabel(time, step))),
};
