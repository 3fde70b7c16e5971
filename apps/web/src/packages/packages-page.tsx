import type { ListQuery, Page, PluginPackage } from '@labwatch/contracts';
import { Badge, Stack, Text } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { useDrivers } from '../plugins/queries';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { confirmLoss } from '../shared/dialogs';
import { formatBytes, formatDateTime } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { Section } from '../shared/section';
import { Snippet } from '../shared/snippet';
import { UploadForm } from './upload-form';

const COLUMNS: Column<PluginPackage>[] = [
  { header: 'Package', cell: (row) => <PackageName row={row} /> },
  { header: 'Version', cell: ({ version }) => version },
  { header: 'Size', cell: ({ file_size_bytes: size }) => (size ? formatBytes(size) : '–'), visibleFrom: 'xs' },
  { header: 'Installed', cell: ({ installed_on }) => formatDateTime(installed_on), visibleFrom: 'sm' },
];

function PackageName({ row }: { row: PluginPackage }): ReactNode {
  const drivers = useDrivers().data;
  const names = row.plugin_ids.map((id) => drivers?.find((driver) => driver.id === id)?.name ?? id);
  return (
    <NameCell detail={names.join(', ')} badges={row.source === 'bundled' && <Badge color="gray">Bundled</Badge>}>
      {row.package_name}
    </NameCell>
  );
}

/** The route gives all packages at once. */
async function loadPage({ page, page_size }: ListQuery): Promise<Page<PluginPackage>> {
  const all = await api.plugins.packages();
  return { page, page_size, total: all.length, data: all.slice((page - 1) * page_size, page * page_size) };
}

function DeleteButton({ row }: { row: PluginPackage }): ReactNode {
  const confirm = (): void =>
    confirmLoss({
      title: `Delete “${row.package_name}”?`,
      consequence: 'Its drivers are no longer offered, until it is uploaded again. Channels and samples are kept.',
      confirmLabel: 'Delete package',
      action: () => api.plugins.deletePackage(row.public_id),
    });
  return <IconButton icon={IconTrash} label="Delete" onClick={confirm} />;
}

export function PackagesPage(): ReactNode {
  const can = useCan();
  return (
    <>
      <PageHeader title="Packages" description="Where drivers come from. Agents fetch the packages that they need.">
        <Allow role="admin">
          <CreateButton label="Upload package" form={(close) => <UploadForm close={close} />} />
        </Allow>
      </PageHeader>
      <Stack>
        <PagedTable
          noun="packages"
          queryKey={['plugins', 'packages']}
          load={loadPage}
          searchable={false}
          columns={COLUMNS}
          actions={can('admin') ? (row) => row.removable && <DeleteButton row={row} /> : undefined}
          empty={null}
        />
        <Allow role="admin">
          <Section title="Write a driver">
            <Text size="sm">
              This makes a working driver in one short file, and the tarball to upload here. The guide is
              docs/writing-drivers.md in Labwatch’s folder.
            </Text>
            <Snippet label="In a terminal">{'labwatch plugin new my-device\ncd my-device\nnpm pack'}</Snippet>
          </Section>
        </Allow>
      </Stack>
    </>
  );
}
