import type { Dashboard } from '@labwatch/contracts';
import { CopyButton, Stack, Switch, TextInput } from '@mantine/core';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { useRouter } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import type { RangeSearch } from '../charts/time-range';
import { api } from '../shared/api';
import { IconButton } from '../shared/icon-button';
import { Loaded } from '../shared/loaded';
import { useAction } from '../shared/use-action';
import { useDashboard, useMayChange } from './queries';

export function SharePanel({ id, search }: { id: string; search: RangeSearch }): ReactNode {
  const router = useRouter();
  const addressOf = (to: '/dashboards/$id' | '/dashboards/$id/kiosk'): string =>
    new URL(router.buildLocation({ to, params: { id }, search }).publicHref, location.origin).href;
  return (
    <Stack>
      <Loaded query={useDashboard(id)}>{(dashboard) => <Visibility dashboard={dashboard} />}</Loaded>
      <Address label="Link" address={addressOf('/dashboards/$id')} />
      <Address label="Link for a wall display" address={addressOf('/dashboards/$id/kiosk')} />
    </Stack>
  );
}

function Visibility({ dashboard }: { dashboard: Dashboard }): ReactNode {
  const { public_id: id, is_global, user_public_id } = dashboard;
  const mayChange = useMayChange(dashboard);
  const share = useAction((is_global: boolean) => api.dashboards.update(id, { is_global }));
  // Made private, a dashboard without an owner would be in nobody's list.
  const ownerless = is_global && user_public_id === null;
  const whoSees = is_global
    ? 'Everyone who signs in sees it. Only its owner and admins can change it.'
    : 'For now, the links work only for its owner and admins.';
  return (
    <Switch
      label="Share with everyone"
      description={ownerless ? 'It has no owner, so it stays shared. Only admins can change it.' : whoSees}
      checked={is_global}
      disabled={!mayChange || ownerless}
      onChange={(event) => share.run(event.currentTarget.checked)}
    />
  );
}

function Address({ label, address }: { label: string; address: string }): ReactNode {
  const button = (
    <CopyButton value={address}>
      {({ copied, copy }) => (
        <IconButton icon={copied ? IconCheck : IconCopy} label={copied ? 'Copied' : 'Copy'} onClick={copy} />
      )}
    </CopyButton>
  );
  return (
    <TextInput
      label={label}
      readOnly
      value={address}
      onFocus={(event) => event.currentTarget.select()}
      // Over plain HTTP a page may not write to the clipboard.
      rightSection={isSecureContext && button}
    />
  );
}
