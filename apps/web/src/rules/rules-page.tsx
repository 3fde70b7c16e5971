import type { Rule } from '@labwatch/contracts';
import { Badge, Box, Button } from '@mantine/core';
import { IconAdjustmentsAlt, IconPencil, IconPlus, IconTrash } from '@tabler/icons-react';
import { Link, useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { SeverityBadge, StateBadges } from '../alarms/badges';
import { useOpenAlarms } from '../alarms/queries';
import { api } from '../shared/api';
import { confirmLoss } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { EnabledSwitch } from '../shared/enabled-switch';
import { formatDateTime } from '../shared/format';
import { IconButton } from '../shared/icon-button';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { TextLink } from '../shared/text-link';
import { formatSeconds } from './condition';
import { ConditionText } from './condition-text';

/** A rule can fire again without a change to its alarm, which is all that the server announces. */
const LAST_FIRED_REFRESH_MS = 10_000;

const ACTION_NAMES = { log: 'Log', webhook: 'Webhook', command: 'Interlock' };

const COLUMNS: Column<Rule>[] = [
  {
    header: 'Rule',
    cell: (rule) => (
      <NameCell
        badges={
          <Box hiddenFrom="xs">
            <RuleState rule={rule} />
          </Box>
        }
        detail={
          <>
            <ConditionText of={rule} />
            {rule.for_seconds > 0 && rule.operator !== 'no_data' && ` for ${formatSeconds(rule.for_seconds)}`}
          </>
        }
      >
        <TextLink to="/rules/$id" params={{ id: rule.public_id }}>
          {rule.name}
        </TextLink>
      </NameCell>
    ),
  },
  { header: 'State', cell: (rule) => <RuleState rule={rule} />, visibleFrom: 'xs' },
  { header: 'Severity', cell: ({ severity }) => <SeverityBadge severity={severity} />, visibleFrom: 'md' },
  { header: 'Action', cell: ({ action_type }) => ACTION_NAMES[action_type], visibleFrom: 'lg' },
  {
    header: 'Last fired',
    cell: ({ last_triggered_at }) => (last_triggered_at ? formatDateTime(last_triggered_at) : 'Never'),
    visibleFrom: 'md',
  },
  {
    header: 'Enabled',
    cell: ({ public_id, name, enabled }) => (
      <EnabledSwitch name={name} enabled={enabled} save={(change) => api.rules.update(public_id, change)} />
    ),
  },
];

export function RulesPage(): ReactNode {
  const navigate = useNavigate();
  const add = (label: string): ReactNode => (
    <Button component={Link} to="/rules/new" leftSection={<IconPlus size={16} />}>
      {label}
    </Button>
  );
  return (
    <>
      <PageHeader title="Rules" description="Each watches a channel, and raises an alarm when it leaves its limits.">
        {add('New rule')}
      </PageHeader>
      <PagedTable
        noun="rules"
        queryKey={['rules', 'list']}
        load={api.rules.list}
        refreshMs={LAST_FIRED_REFRESH_MS}
        columns={COLUMNS}
        actions={(rule) => (
          <>
            <IconButton
              icon={IconPencil}
              label="Edit"
              onClick={() => void navigate({ to: '/rules/$id', params: { id: rule.public_id } })}
            />
            <IconButton icon={IconTrash} label="Delete" onClick={() => confirmDelete(rule)} />
          </>
        )}
        empty={
          <Empty
            icon={IconAdjustmentsAlt}
            title="No rules yet"
            description="Nothing is watched. A rule tells you when a freezer warms up or a sensor falls silent."
          >
            {add('Write the first rule')}
          </Empty>
        }
      />
    </>
  );
}

function RuleState({ rule }: { rule: Rule }): ReactNode {
  const { data: open } = useOpenAlarms();
  if (!rule.enabled) return <Badge color="gray">Disabled</Badge>;
  if (rule.action_type === 'command' && !rule.command_event_public_id) return <Badge color="red">Output deleted</Badge>;
  if (!open) return '–';
  const alarm = open.find(({ rule_public_id }) => rule_public_id === rule.public_id);
  if (!alarm) return <Badge color="teal">Normal</Badge>;
  return (
    <Link to="/alarms" search={{ rule: rule.public_id }} style={{ textDecoration: 'none' }}>
      <StateBadges alarm={alarm} />
    </Link>
  );
}

function confirmDelete({ public_id, name }: Rule): void {
  confirmLoss({
    title: `Delete “${name}”?`,
    consequence:
      'Its settings will be lost, it will stop watching its channel, and an alarm that it has raised will clear. Its past alarms stay in the history. To keep the settings, disable it instead.',
    confirmLabel: 'Delete rule',
    action: () => api.rules.delete(public_id),
  });
}
