import type { Widget } from '@labwatch/contracts';
import type { ReactNode } from 'react';
import { WidgetCard } from './widget-card';
import classes from './widget-grid.module.css';
import type { DashboardView } from './widgets/widget-kind';

const COLUMNS = 12;

export function WidgetGrid({ widgets, view }: { widgets: Widget[]; view: DashboardView }): ReactNode {
  // Reading order, which is also how a phone stacks them. The grid moves overlapping widgets down.
  const ordered = widgets.toSorted((a, b) => a.y - b.y || a.x - b.x);
  return (
    <div className={classes.grid}>
      {ordered.map((widget) => (
        <div
          key={widget.public_id}
          className={classes.cell}
          style={{
            gridColumn: `${Math.min(widget.x, COLUMNS - widget.w) + 1} / span ${widget.w}`,
            gridRow: `span ${widget.h}`,
          }}
        >
          <WidgetCard widget={widget} view={view} />
        </div>
      ))}
    </div>
  );
}
