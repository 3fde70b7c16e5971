import { listAll } from '@labwatch/client';
import type { Dashboard } from '@labwatch/contracts';
import { ActionIcon, Menu } from '@mantine/core';
import { IconCopy, IconDeviceTv, IconDots, IconDownload, IconForms, IconShare, IconTrash } from '@tabler/icons-react';
import { Link, useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import type { RangeSearch } from '../charts/time-range';
import { api } from '../shared/api';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { useAction } from '../shared/use-action';
import { writeDashboardFile } from './dashboard-file';
import { askForName, copyName } from './name-form';
import { useMayChange, useOpenDashboard } from './queries';
import { SharePanel } from './share-panel';

async function exportToDisk(dashboard: Dashboard): Promise<void> {
  const text = writeDashboardFile(dashboard, await listAll(api.events.list));
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: `${dashboard.name}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface Props {
  dashboard: Dashboard;
  /** The range that links to the dashboard carry. */
  search?: RangeSearch;
}

export function DashboardMenu({ dashboard, search = {} }: Props): ReactNode {
  const { public_id: id, name, is_global, widgets } = dashboard;
  const mayChange = useMayChange(dashboard);
  const navigate = useNavigate();
  const open = useOpenDashboard();
  const download = useAction(() => exportToDisk(dashboard));

  const share = (): void => openDialog(`Share “${name}”`, () => <SharePanel id={id} search={search} />);
  const rename = (): void =>
    askForName({
      title: 'Rename dashboard',
      submitLabel: 'Rename',
      name,
      save: (name) => api.dashboards.update(id, { name }),
    });
  const duplicate = (): void =>
    askForName({
      title: 'Duplicate dashboard',
      submitLabel: 'Duplicate',
      name: copyName(name),
      save: (name) => api.dashboards.create({ name, widgets }).then(open),
    });
  const confirmDelete = (): void =>
    confirmLoss({
      title: `Delete “${name}”?`,
      consequence: `Its layout and all its widgets will be lost${is_global ? ', for everyone who uses it' : ''}. Channels and measurements stay.`,
      confirmLabel: 'Delete dashboard',
      action: () => api.dashboards.delete(id).then(() => navigate({ to: '/dashboards', replace: true })),
    });

  return (
    <Menu>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" size={36} aria-label={`Actions for ${name}`}>
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown miw={190}>
        <Menu.Item
          leftSection={<IconDeviceTv size={16} />}
          renderRoot={(props) => <Link to="/dashboards/$id/kiosk" params={{ id }} search={search} {...props} />}
        >
          Kiosk mode
        </Menu.Item>
        <Menu.Item leftSection={<IconShare size={16} />} onClick={share}>
          Share
        </Menu.Item>
        <Menu.Item leftSection={<IconDownload size={16} />} onClick={() => download.run()}>
          Export as JSON
        </Menu.Item>
        <Allow role="operator">
          <Menu.Item leftSection={<IconCopy size={16} />} onClick={duplicate}>
            Duplicate
          </Menu.Item>
        </Allow>
        {mayChange && (
          <>
            <Menu.Item leftSection={<IconForms size={16} />} onClick={rename}>
              Rename
            </Menu.Item>
            <Menu.Divider />
            <Menu.Item leftSection={<IconTrash size={16} />} c="var(--mantine-color-error)" onClick={confirmDelete}>
              Delete
            </Menu.Item>
          </>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}
