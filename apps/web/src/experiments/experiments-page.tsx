import type { Experiment } from '@labwatch/contracts';
import { Badge, Button, Group, Text } from '@mantine/core';
import { IconFlask, IconStack2 } from '@tabler/icons-react';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { TimeZoneButton, ZonedTime } from '../charts/time-zone';
import { api } from '../shared/api';
import { Empty } from '../shared/empty';
import { toMillis } from '../shared/format';
import { PageHeader } from '../shared/page-header';
import { PagedTable } from '../shared/paged-table';
import type { Column } from '../shared/paged-table';
import { TextLink } from '../shared/text-link';
import { Duration } from './duration';
import { ExperimentActions } from './experiment-actions';
import { StartExperimentButton } from './start-experiment';

const COLUMNS: Column<Experiment>[] = [
  {
    header: 'Name',
    cell: ({ public_id: id, name, description, stopped_on }) => (
      <div style={{ overflowWrap: 'anywhere' }}>
        <Group gap="2px 10px">
          <TextLink to="/experiments/$id" params={{ id }} fw={500}>
            {name}
          </TextLink>
          {!stopped_on && <Badge color="teal">Running</Badge>}
        </Group>
        <Text size="xs" c="dimmed" lineClamp={1}>
          {description}
        </Text>
      </div>
    ),
  },
  { header: 'Started', cell: ({ started_on }) => <ZonedTime time={toMillis(started_on)} />, visibleFrom: 'xs' },
  {
    header: 'Stopped',
    cell: ({ stopped_on }) => (stopped_on ? <ZonedTime time={toMillis(stopped_on)} /> : '–'),
    visibleFrom: 'md',
  },
  { header: 'Duration', cell: (experiment) => <Duration experiment={experiment} />, visibleFrom: 'xs' },
];

export function ExperimentsPage(): ReactNode {
  return (
    <>
      <PageHeader title="Experiments" description="Named spans of time, each with everything measured during it.">
        <TimeZoneButton />
        <Button variant="default" leftSection={<IconStack2 size={16} />} component={Link} to="/experiments/compare">
          Compare
        </Button>
        <StartExperimentButton />
      </PageHeader>
      <PagedTable
        noun="experiments"
        queryKey={['experiments', 'list']}
        load={api.experiments.list}
        columns={COLUMNS}
        actions={(experiment) => <ExperimentActions experiment={experiment} />}
        empty={
          <Empty
            icon={IconFlask}
            title="No experiments yet"
            description="Channels are recorded all the time. Start an experiment to give a run a name and download it later."
          >
            <Button variant="default" component={Link} to="/explore">
              Find a past run in Explore
            </Button>
          </Empty>
        }
      />
    </>
  );
}
