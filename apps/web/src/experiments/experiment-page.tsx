import type { Experiment, ExperimentSummary, Note } from '@labwatch/contracts';
import { Badge, Box, Button, Flex, Group, Paper, Stack, Text } from '@mantine/core';
import { IconChartLine, IconPencil, IconStack2 } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi, Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow, useCan } from '../auth/user';
import { ChartStack } from '../charts/chart-stack';
import { idsOf, idsToSearch } from '../charts/id-search';
import { RangePicker } from '../charts/range-picker';
import { rangeFromSearch, rangeToSearch } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { ZonedTime } from '../charts/time-zone';
import { useChannels } from '../events/queries';
import { api } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { toIso, toMillis } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { Section } from '../shared/section';
import { Duration } from './duration';
import { ExperimentActions } from './experiment-actions';
import { ExperimentForm } from './experiment-form';
import type { ExperimentFields } from './experiment-form';
import { addNote, Notes } from './notes';
import { notesQuery, rangeOfRun, summaryQuery } from './queries';
import { StatisticsTable } from './statistics-table';

const route = getRouteApi('/app/experiments/$id');

const PLOTTED_AT_FIRST = 8;

export function ExperimentPage(): ReactNode {
  const { id } = route.useParams();
  const query = useQuery({ queryKey: ['experiments', id], queryFn: () => api.experiments.get(id) });
  return <Loaded query={query}>{(experiment) => <Run key={id} experiment={experiment} />}</Loaded>;
}

function edit(experiment: Experiment): void {
  // Only what changed is sent, so that a new name does not undo a stop made while the form was open.
  const changesIn = (fields: ExperimentFields): Partial<ExperimentFields> =>
    Object.fromEntries(
      Object.entries(fields).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(experiment[key as keyof ExperimentFields]),
      ),
    );
  const save = (fields: ExperimentFields): Promise<unknown> =>
    api.experiments.update(experiment.public_id, changesIn(fields));
  openDialog(
    'Edit experiment',
    (close) => <ExperimentForm initial={experiment} submitLabel="Save" save={save} close={close} />,
    'lg',
  );
}

function Run({ experiment }: { experiment: Experiment }): ReactNode {
  const { public_id: id, name, stopped_on } = experiment;
  const navigate = route.useNavigate();
  const summary = useQuery(summaryQuery(experiment));
  const { data: notes = [] } = useQuery(notesQuery(experiment));

  return (
    <>
      <PageHeader
        title={name}
        adornment={
          !stopped_on && (
            <Badge color="teal" flex="none">
              Running
            </Badge>
          )
        }
      >
        <Button
          variant="default"
          size="xs"
          leftSection={<IconStack2 size={15} />}
          renderRoot={(props) => <Link to="/experiments/compare" search={{ runs: id }} {...props} />}
        >
          Compare
        </Button>
        <Allow role="operator">
          <Button variant="default" size="xs" leftSection={<IconPencil size={15} />} onClick={() => edit(experiment)}>
            Edit
          </Button>
        </Allow>
        <Group gap={2}>
          <ExperimentActions experiment={experiment} onDeleted={() => navigate({ to: '/experiments' })} />
        </Group>
      </PageHeader>
      <Flex direction={{ base: 'column', lg: 'row' }} gap="sm">
        <Box flex={1} miw={0}>
          <Loaded query={summary}>
            {({ events }) => <Measurements experiment={experiment} events={events} notes={notes} />}
          </Loaded>
        </Box>
        <Stack w={{ lg: 310 }} flex="none" gap="sm">
          <Details experiment={experiment} />
          <Notes experiment={experiment} notes={notes} />
        </Stack>
      </Flex>
    </>
  );
}

interface MeasurementsProps {
  experiment: Experiment;
  events: ExperimentSummary['events'];
  notes: Note[];
}

function Measurements({ experiment, events, notes }: MeasurementsProps): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const canWrite = useCan()('operator');
  const change = (changes: Partial<typeof search>): void =>
    void navigate({ search: (current) => ({ ...current, ...changes }), resetScroll: false });
  const setRange = (range?: TimeRange): void => change(rangeToSearch(range));
  const chosenRange = rangeFromSearch(search);
  const whole = rangeOfRun(experiment);
  const range = chosenRange ?? whole;
  const ids = events.map(({ event_public_id }) => event_public_id);
  const plotted =
    search.channels === undefined
      ? ids.slice(0, PLOTTED_AT_FIRST)
      : idsOf(search.channels).filter((id) => ids.includes(id));
  const { channels } = useChannels(plotted);

  if (events.length === 0) {
    return (
      <Paper>
        <Empty
          icon={IconChartLine}
          title={experiment.stopped_on ? 'Nothing was measured in this experiment' : 'Waiting for the first samples'}
          description="Its channels have no samples between its start and its end. Explore shows which ones have."
        >
          <Button
            variant="default"
            renderRoot={(props) => <Link to="/explore" search={rangeToSearch(whole)} {...props} />}
          >
            Open this range in Explore
          </Button>
        </Empty>
      </Paper>
    );
  }
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <RangePicker
          range={range}
          onChange={setRange}
          reset={chosenRange ? { label: 'Whole experiment', onClick: () => setRange() } : null}
        />
      </Group>
      <ChartStack
        channels={channels}
        range={range}
        onZoom={setRange}
        onPick={canWrite ? (time) => addNote(experiment, toIso(time)) : undefined}
        markers={notes.map(({ time, text }) => ({ time: toMillis(time), label: text }))}
        spans={chosenRange && [whole]}
      />
      <StatisticsTable events={events} plotted={plotted} onPlot={(next) => change({ channels: idsToSearch(next) })} />
    </Stack>
  );
}

function Details({ experiment }: { experiment: Experiment }): ReactNode {
  const { description, started_on, stopped_on, event_public_ids, metadata } = experiment;
  const facts: [string, ReactNode][] = [
    ['Started', <ZonedTime time={toMillis(started_on)} />],
    ['Stopped', stopped_on ? <ZonedTime time={toMillis(stopped_on)} /> : '–'],
    ['Duration', <Duration experiment={experiment} />],
    ['Channels', event_public_ids?.length.toLocaleString() ?? 'All'],
    ...Object.entries(metadata).map(([key, value]): [string, string] => [key, String(value ?? '–')]),
  ];
  return (
    <Section title="Details">
      {description && (
        <Text size="sm" className="user-text" style={{ whiteSpace: 'pre-wrap' }}>
          {description}
        </Text>
      )}
      <Stack component="dl" gap={4} m={0} fz="sm" className="numeric user-text">
        {facts.map(([term, value], index) => (
          <Group key={index} gap="xs" wrap="nowrap" align="flex-start">
            <Box component="dt" c="dimmed" w={84} flex="none">
              {term}
            </Box>
            <Box component="dd" m={0}>
              {value}
            </Box>
          </Group>
        ))}
      </Stack>
    </Section>
  );
}
