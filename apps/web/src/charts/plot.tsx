import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { ReactNode } from 'react';
import uPlot from 'uplot';
import type { Millis } from '../shared/format';
import { drawAnnotations } from './annotations';
import type { Span } from './annotations';
import type { Feed } from './channel-feed';
import classes from './chart.module.css';
import { usePalette } from './palette';
import { plotOptions } from './plot-options';
import type { Marker, PlotLayout } from './plot-options';
import { spanAround } from './time-range';

/** Spreads a gap's null over the times that other series add beside it. */
const EXPAND_NULLS = 2;

export interface PlotProps extends PlotLayout {
  feed: Feed;
  markers?: Marker[];
  spans?: Span[];
  /** Called with the time that the user double-clicked. */
  onPick?: (time: Millis) => void;
  /** Called with the span that the user dragged over. */
  onZoom?: (range: { from: Millis; to: Millis }) => void;
  /** Called with the time under the cursor, or undefined once it has left. */
  onCursor?: (time: Millis | undefined) => void;
}

/** Draws a feed on a canvas that fills its parent. */
export function Plot(props: PlotProps): ReactNode {
  const { feed, markers = [], spans = [], onZoom, onPick, onCursor, series, thresholds, zone, axes, cursorKey } = props;
  const container = useRef<HTMLDivElement>(null);
  const current = useRef<uPlot>(null);
  const palette = usePalette();
  // Compared by content, so that a render does not rebuild the plot.
  const layoutJson = JSON.stringify({ series, thresholds, zone, axes, cursorKey } satisfies PlotLayout);
  const annotationsJson = JSON.stringify([markers, spans]);

  const onDraw = useEffectEvent((plot: uPlot) =>
    drawAnnotations(plot, { series, thresholds, markers, spans }, palette),
  );
  const onDoubleClick = useEffectEvent((plot: uPlot, { offsetX }: MouseEvent) => onPick?.(plot.posToVal(offsetX, 'x')));
  const onMove = useEffectEvent((plot: uPlot) => {
    const { left = -1 } = plot.cursor;
    onCursor?.(left < 0 ? undefined : plot.posToVal(left, 'x'));
  });
  const onSelect = useEffectEvent((plot: uPlot) => {
    const { left, width } = plot.select;
    if (width === 0) return;
    const [from, to] = [left, left + width].map((position) => plot.posToVal(position, 'x'));
    onZoom?.(spanAround((from + to) / 2, to - from));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  });

  useEffect(() => {
    const element = container.current;
    if (!element) return;
    const layout = JSON.parse(layoutJson) as PlotLayout;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const hooks: uPlot.Hooks.Arrays = {
      draw: [(plot) => onDraw(plot)],
      setCursor: [(plot) => onMove(plot)],
      setSelect: [(plot) => onSelect(plot)],
    };
    const plot = new uPlot({ ...plotOptions(layout, palette), ...size(), hooks }, undefined, element);
    current.current = plot;
    plot.over.addEventListener('dblclick', (event) => onDoubleClick(plot, event));

    let onScreen = true;
    const draw = (): void => {
      if (!onScreen || layout.series.length === 0) return;
      const extent = feed.extent();
      const lines = layout.series.map(({ id }): uPlot.AlignedData => feed.trace(id)?.line(extent) ?? [[], []]);
      const nullModes = lines.map(() => [EXPAND_NULLS, EXPAND_NULLS]);
      plot.batch(() => {
        plot.setData(uPlot.join(lines, nullModes), false);
        plot.setScale('x', { min: extent[0], max: Math.max(extent[1], extent[0] + 0.001) });
      });
    };
    draw();

    const unsubscribe = feed.subscribe(draw);
    const resizes = new ResizeObserver(() => plot.setSize(size()));
    const scrolls = new IntersectionObserver((entries) => {
      onScreen = entries[entries.length - 1].isIntersecting;
      draw();
    });
    resizes.observe(element);
    scrolls.observe(element);
    return () => {
      unsubscribe();
      resizes.disconnect();
      scrolls.disconnect();
      plot.destroy();
    };
  }, [feed, layoutJson, palette]);

  useEffect(() => current.current?.redraw(false), [annotationsJson]);

  const label = `Chart of ${series.map(({ label }) => label).join(', ')}`;
  return <div ref={container} className={classes.plot} role="img" aria-label={label} />;
}
