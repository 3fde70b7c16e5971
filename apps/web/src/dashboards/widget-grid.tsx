import type { Widget } from '@labwatch/contracts';
import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { GAP_PIXELS, ROW_PIXELS } from './layout';
import classes from './widget-grid.module.css';

interface Props {
  /** Settled, and in reading order, which is also how a phone stacks them. */
  widgets: Widget[];
  children: (widget: Widget) => ReactNode;
}

export function WidgetGrid({ widgets, children }: Props): ReactNode {
  return (
    <div className={classes.grid} style={{ gridAutoRows: ROW_PIXELS, gap: GAP_PIXELS }}>
      {widgets.map((widget) => (
        <Box
          key={widget.public_id}
          className={classes.cell}
          style={{ '--row': widget.y + 1, '--column': widget.x + 1, '--height': widget.h, '--width': widget.w }}
        >
          {children(widget)}
        </Box>
      ))}
    </div>
  );
}
