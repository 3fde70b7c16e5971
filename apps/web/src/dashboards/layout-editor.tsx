import 'react-grid-layout/css/styles.css';
import type { Dashboard, Widget } from '@labwatch/contracts';
import { ActionIcon, Text, VisuallyHidden } from '@mantine/core';
import { useElementSize, useMediaQuery } from '@mantine/hooks';
import { IconGripVertical } from '@tabler/icons-react';
import { useId, useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import { GridLayout } from 'react-grid-layout';
import type { EventCallback } from 'react-grid-layout';
import { COLUMNS, GAP_PIXELS, grow, MAX_HEIGHT, ROW_PIXELS, step } from './layout';
import classes from './layout-editor.module.css';
import type { Layout } from './use-layout';
import { WidgetCard } from './widget-card';
import { WidgetGrid } from './widget-grid';
import { WidgetMenu } from './widget-menu';
import type { DashboardView } from './widgets/widget-kind';

const GRID = {
  cols: COLUMNS,
  rowHeight: ROW_PIXELS,
  margin: [GAP_PIXELS, GAP_PIXELS],
  containerPadding: [0, 0],
} as const;
const DRAG = { cancel: '[aria-haspopup], [role=menu]' };

const ARROWS: Record<string, [right: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  dashboard: Dashboard;
  layout: Layout;
  view: DashboardView;
}

export function LayoutEditor({ dashboard, layout, view }: Props): ReactNode {
  const { widgets, arrange } = layout;
  const { ref, width } = useElementSize<HTMLDivElement>();
  const stacked = useMediaQuery('(width < 48em)', undefined, { getInitialValueInEffect: false });
  const hintId = useId();
  const [movedId, setMovedId] = useState<string>();
  const moved = widgets.find(({ public_id }) => public_id === movedId);

  function onKeyDown(event: KeyboardEvent, widget: Widget): void {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.metaKey) return;
    event.preventDefault();
    arrange((event.shiftKey ? grow : step)(widgets, widget, ...arrow));
    setMovedId(widget.public_id);
  }

  const onDrop: EventCallback = (items) => arrange(items.map(({ i, ...place }) => ({ ...place, public_id: i })));

  const card = (widget: Widget): ReactNode => (
    <WidgetCard
      widget={widget}
      view={view}
      handle={
        !stacked && (
          <ActionIcon
            variant="subtle"
            color="gray"
            ml={-8}
            style={{ cursor: 'inherit' }}
            aria-label={`Move or resize ${widget.title}`}
            aria-describedby={hintId}
            onKeyDown={(event) => onKeyDown(event, widget)}
          >
            <IconGripVertical size={16} />
          </ActionIcon>
        )
      }
      tools={<WidgetMenu dashboard={dashboard} layout={layout} widget={widget} />}
    />
  );

  return (
    <div ref={ref} className={classes.editor}>
      <Text id={hintId} size="sm" c="dimmed" mb="sm">
        {stacked
          ? 'Use a widget’s menu to change it or to move it.'
          : 'Drag a widget to move it, or its corner to resize it. On its grip, the arrow keys move it, and with Shift they resize it.'}
      </Text>
      <VisuallyHidden role="status">
        {moved && `${moved.title}: column ${moved.x + 1}, row ${moved.y + 1}, ${moved.w} wide, ${moved.h} high`}
      </VisuallyHidden>
      {stacked && <WidgetGrid widgets={widgets}>{card}</WidgetGrid>}
      {!stacked && width > 0 && (
        <GridLayout
          width={width}
          gridConfig={GRID}
          dragConfig={DRAG}
          layout={widgets.map(({ public_id: i, x, y, w, h }) => ({ i, x, y, w, h, maxH: MAX_HEIGHT }))}
          onDragStop={onDrop}
          onResizeStop={onDrop}
        >
          {widgets.map((widget) => (
            <div key={widget.public_id} className={classes.item}>
              {card(widget)}
            </div>
          ))}
        </GridLayout>
      )}
    </div>
  );
}
