import { listAll } from '@labwatch/client';
import type { ApiToken, NewApiToken } from '@labwatch/contracts';
import { Badge, Stack } from '@mantine/core';
import { IconKey, IconTrash } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { useNow } from '../live/clock';
import { api } from '../shared/api';
import { CreateButton } from '../shared/create-button';
import { confirmLoss } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { formatDateTime, toMillis } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { NewToken } from './new-token';
import { SCOPES } from './scopes';
import { TokenForm } from './token-form';

const timeOrNever = (time: string | null): string => (time ? formatDateTime(time) : 'Never');

const COLUMNS: Column<ApiToken>[] = [
  { header: 'Name', cell: (token) => <TokenName token={token} /> },
  { header: 'Scope', cell: ({ scope }) => SCOPES[scope].label },
  { header: 'Last used', cell: ({ last_used_at }) => timeOrNever(last_used_at), visibleFrom: 'xs' },
  { header: 'Expires', cell: ({ expires_at }) => timeOrNever(expires_at), visibleFrom: 'xs' },
];

function TokenName({ token }: { token: ApiToken }): ReactNode {
  const now = useNow();
  // Only an admin sees the tokens of others.
  const users = useQuery({
    queryKey: ['users', 'all'],
    queryFn: () => listAll(api.users.list),
    enabled: useCan()('admin'),
  });
  const owner = users.data?.find(({ public_id }) => public_id === token.user_public_id);
  const expired = token.expires_at !== null && toMillis(token.expires_at) <= now;
  return (
    <NameCell detail={owner && `Acts as ${owner.username}`} badges={expired && <Badge color="red">Expired</Badge>}>
      {token.name}
    </NameCell>
  );
}

export function TokensPage(): ReactNode {
  const [created, setCreated] = useState<NewApiToken>();
  const confirmRevoke = ({ public_id, name, last_used_at }: ApiToken): void =>
    confirmLoss({
      title: `Revoke “${name}”?`,
      consequence: `Scripts and devices that use it are refused at once, and it cannot be restored. Last used: ${timeOrNever(last_used_at)}.`,
      confirmLabel: 'Revoke token',
      async action() {
        await api.tokens.delete(public_id);
        if (created?.public_id === public_id) setCreated(undefined);
      },
    });

  return (
    <>
      <PageHeader title="API tokens" description="Let a script or device use the API without your password.">
        <CreateButton label="New token" form={(close) => <TokenForm close={close} onCreated={setCreated} />} />
      </PageHeader>
      <Stack>
        {created && <NewToken created={created} onDone={() => setCreated(undefined)} />}
        <PagedTable
          noun="tokens"
          queryKey={['tokens', 'list']}
          load={api.tokens.list}
          refreshMs={10_000}
          columns={COLUMNS}
          actions={(token) => <IconButton icon={IconTrash} label="Revoke" onClick={() => confirmRevoke(token)} />}
          empty={
            <Empty
              icon={IconKey}
              title="No tokens yet"
              description="A new token comes with a curl line that is ready to run."
            />
          }
        />
      </Stack>
    </>
  );
}
