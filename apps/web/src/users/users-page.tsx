import type { User } from '@labwatch/contracts';
import { Badge } from '@mantine/core';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useUser } from '../auth/user';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { confirmLoss, openDialog } from '../shared/dialogs';
import { formatDateTime } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { ROLES } from './roles';
import { UserForm } from './user-form';

const COLUMNS: Column<User>[] = [
  { header: 'User', cell: (user) => <UserName user={user} /> },
  { header: 'Role', cell: ({ role }) => ROLES[role].label },
  { header: 'Added', cell: ({ created_on }) => formatDateTime(created_on), visibleFrom: 'xs' },
];

export function UsersPage(): ReactNode {
  return (
    <>
      <PageHeader title="Users" description="Who may sign in, and what each may do.">
        <CreateButton label="New user" form={(close) => <UserForm close={close} />} />
      </PageHeader>
      <PagedTable
        noun="users"
        queryKey={['users', 'list']}
        load={api.users.list}
        columns={COLUMNS}
        actions={(user) => <UserActions user={user} />}
        empty={null}
      />
    </>
  );
}

function UserName({ user }: { user: User }): ReactNode {
  const isSelf = useUser().public_id === user.public_id;
  return (
    <NameCell detail={user.email} badges={isSelf && <Badge size="sm">You</Badge>}>
      {user.username}
    </NameCell>
  );
}

function UserActions({ user }: { user: User }): ReactNode {
  const isSelf = useUser().public_id === user.public_id;
  const edit = (): void => openDialog(`Edit “${user.username}”`, (close) => <UserForm user={user} close={close} />);
  const confirmDelete = (): void =>
    confirmLoss({
      title: isSelf ? 'Delete your own account?' : `Delete “${user.username}”?`,
      consequence:
        'The account, its logins and its API tokens will be lost, so scripts that use those tokens stop. Measurements, experiments and dashboards stay.',
      confirmLabel: 'Delete user',
      action: () => api.users.delete(user.public_id),
    });
  return (
    <>
      <IconButton icon={IconPencil} label="Edit" onClick={edit} />
      <IconButton icon={IconTrash} label="Delete" onClick={confirmDelete} />
    </>
  );
}
