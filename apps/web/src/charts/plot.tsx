import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { ReactNode } from 'react';
import uPlot from 'uplot';
import type { Millis } from '../shared/format';
import type { Feed } from './channel-feed';
import classes from './chart.module.css';
import { usePalette } from './palette';
import { drawMarkers, plotOptions } from './plot-options';
import type { Marker, PlotLayout } from './plot-options';

/** Spreads a gap's null over the times that other series add beside it. */
const EXPAND_NULLS = 2;

export interface PlotProps extends PlotLayout {
  feed: Feed;
  markers?: Marker[];
  /** Called with the span that the user dragged over. */
  onZoom?: (range: { from: Millis; to: Millis }) => void;
  /** Called with the time under the cursor, or undefined once it has left. */
  onCursor?: (time: Millis | undefined) => void;
}

/** Draws a feed on a canvas that fills its parent. */
export function Plot({ feed, markers = [], onZoom, onCursor, series, axes, cursorKey }: PlotProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const current = useRef<uPlot>(null);
  const palette = usePalette();
  // Compared by content, so that a render does not rebuild the plot.
  const layoutJson = JSON.stringify({ series, axes, cursorKey } satisfies PlotLayout);
  const markersJson = JSON.stringify(markers);

  const onDraw = useEffectEvent((plot: uPlot) => drawMarkers(plot, markers, palette));
  const onMove = useEffectEvent((plot: uPlot) => {
    const { left = -1 } = plot.cursor;
    onCursor?.(left < 0 ? undefined : plot.posToVal(left, 'x'));
  });
  const onSelect = useEffectEvent((plot: uPlot) => {
    const { left, width } = plot.select;
    if (width === 0) return;
    onZoom?.({ from: Math.floor(plot.posToVal(left, 'x')), to: Math.ceil(plot.posToVal(left + width, 'x')) });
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

    let onScreen = true;
    const draw = (): void => {
      if (!onScreen || layout.series.length === 0) return;
      const extent = feed.extent();
      const lines = layout.series.map(({ id }): uPlot.AlignedData => feed.trace(id)?.line(extent) ?? [[], []]);
      const nullModes = lines.map(() => [EXPAND_NULLS, EXPAND_NULLS]);
      plot.batch(() => {
        plot.setData(uPlot.join(lines, nullModes), false);
        plot.setScale('x', { min: extent[0], max: extent[1] });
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

  useEffect(() => current.current?.redraw(false), [markersJson]);

  const label = `Chart of ${series.map(({ label }) => label).join(', ')}`;
  return <div ref={container} className={classes.plot} role="img" aria-label={label} />;
}
