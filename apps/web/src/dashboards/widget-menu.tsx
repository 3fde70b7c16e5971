import type { Dashboard, Widget } from '@labwatch/contracts';
import { ActionIcon, Menu } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconCopy, IconDots, IconPencil, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { useAction } from '../shared/use-action';
import { freePlace, swap } from './layout';
import { copyName } from './name-form';
import type { Layout } from './use-layout';
import { openWidgetForm } from './widget-form';

interface Props {
  dashboard: Dashboard;
  layout: Layout;
  widget: Widget;
}

export function WidgetMenu({ dashboard, layout: { widgets, arrange }, widget }: Props): ReactNode {
  const { public_id: id } = dashboard;
  const index = widgets.indexOf(widget);
  const duplicate = useAction(
    () =>
      api.dashboards.addWidget(id, {
        ...widget,
        ...freePlace(dashboard.widgets, widget),
        title: copyName(widget.title),
      }),
    `Duplicated “${widget.title}”`,
  );
  const confirmRemove = (): void =>
    confirmLoss({
      title: `Remove “${widget.title}”?`,
      consequence: 'The widget and its settings will be lost. Channels, measurements and outputs stay as they are.',
      confirmLabel: 'Remove widget',
      action: () => api.dashboards.deleteWidget(id, widget.public_id),
    });

  return (
    <Menu>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" mr={-8} aria-label={`Change ${widget.title}`}>
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown miw={170}>
        <Menu.Item leftSection={<IconPencil size={16} />} onClick={() => openWidgetForm(dashboard, widget)}>
          Edit
        </Menu.Item>
        <Menu.Item leftSection={<IconCopy size={16} />} onClick={() => duplicate.run()}>
          Duplicate
        </Menu.Item>
        <Menu.Item
          leftSection={<IconArrowUp size={16} />}
          disabled={index === 0}
          onClick={() => arrange(swap(widgets, widgets[index - 1], widget))}
        >
          Move earlier
        </Menu.Item>
        <Menu.Item
          leftSection={<IconArrowDown size={16} />}
          disabled={index === widgets.length - 1}
          onClick={() => arrange(swap(widgets, widget, widgets[index + 1]))}
        >
          Move later
        </Menu.Item>
        <Menu.Divider />
        <Menu.Item leftSection={<IconTrash size={16} />} c="var(--mantine-color-error)" onClick={confirmRemove}>
          Remove
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
