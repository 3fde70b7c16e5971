import { listAll } from '@labwatch/client';
import type { Experiment, LabEvent } from '@labwatch/contracts';
import { Box, Button, MultiSelect, Paper, SimpleGrid, Stack } from '@mantine/core';
import { IconArrowBackUp, IconStack2 } from '@tabler/icons-react';
import { useQueries, useQuery } from '@tanstack/react-query';
import { getRouteApi, Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { seriesOf } from '../charts/channel-chart';
import { Chart } from '../charts/chart';
import { idsOf, idsToSearch } from '../charts/id-search';
import type { PlotProps } from '../charts/plot';
import type { Extent } from '../charts/time-range';
import { ChannelMultiSelect } from '../events/channel-select';
import { useChannels } from '../events/queries';
import { api } from '../shared/api';
import { Empty } from '../shared/empty';
import { toMillis } from '../shared/format';
import { Loaded, Loading } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { Section } from '../shared/section';
import { partOf, useOverlayFeed } from './overlay-feed';
import { notesQuery, rangeOfRun, summaryQuery } from './queries';

const route = getRouteApi('/app/experiments/compare');

/** As many as there are colours. */
const MAX_RUNS = 10;
const PLOTTED_AT_FIRST = 3;

export function ComparePage(): ReactNode {
  const query = useQuery({ queryKey: ['experiments', 'all'], queryFn: () => listAll(api.experiments.list) });
  return <Loaded query={query}>{(all) => <Comparison all={all} />}</Loaded>;
}

function Comparison({ all }: { all: Experiment[] }): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const change = (changes: Partial<typeof search>): void =>
    void navigate({ search: (current) => ({ ...current, ...changes }), resetScroll: false });
  const zoom: Extent | undefined = search.end === undefined ? undefined : [search.start ?? 0, search.end];

  const runs = idsOf(search.runs, MAX_RUNS).flatMap((id) => all.find(({ public_id }) => public_id === id) ?? []);
  const summaries = useQueries({ queries: runs.map(summaryQuery) });
  const measured = summaries.map(({ data }) => new Set(data?.events.map(({ event_public_id }) => event_public_id)));
  const common = [...(measured[0] ?? [])].filter((id) => measured.every((ids) => ids.has(id)));
  const plotted = search.channels === undefined ? common.slice(0, PLOTTED_AT_FIRST) : idsOf(search.channels);
  const { channels, loading } = useChannels(plotted);
  const markers = useQueries({ queries: runs.map(notesQuery) }).flatMap(({ data = [] }, index) =>
    data.map(({ time, text }) => ({
      time: toMillis(time) - toMillis(runs[index].started_on),
      label: `${runs[index].name}: ${text}`,
    })),
  );

  function whyEmpty(): ReactNode {
    if (all.length < 2) {
      return (
        <Empty icon={IconStack2} title="A comparison needs two experiments">
          <Button variant="default" component={Link} to="/experiments">
            Go to experiments
          </Button>
        </Empty>
      );
    }
    if (runs.length === 0) return <Empty icon={IconStack2} title="Choose two or more runs" />;
    if (loading) return <Loading />;
    const missing = summaries.find(({ data }) => !data);
    if (missing) return <Loaded query={missing}>{() => null}</Loaded>;
    const description = common.length === 0 ? 'No channel has samples in all of these runs.' : undefined;
    return <Empty icon={IconStack2} title="Choose channels to plot" description={description} />;
  }

  return (
    <>
      <PageHeader
        title="Compare experiments"
        description="Runs laid over one another, each counted from its own start."
      >
        {zoom && (
          <Button
            variant="light"
            leftSection={<IconArrowBackUp size={16} />}
            onClick={() => change({ start: undefined, end: undefined })}
          >
            Whole runs
          </Button>
        )}
      </PageHeader>
      <Stack gap="sm">
        <SimpleGrid cols={{ base: 1, md: 2 }} spacing="sm">
          <MultiSelect
            label="Runs"
            placeholder="Search experiments"
            data={all.map(({ public_id, name }) => ({ value: public_id, label: name }))}
            searchable
            hidePickedOptions
            limit={100}
            maxValues={MAX_RUNS}
            nothingFoundMessage="No other experiment matches"
            value={runs.map(({ public_id }) => public_id)}
            onChange={(ids) => change({ runs: ids.join(',') || undefined })}
          />
          <ChannelMultiSelect
            label="Channels"
            disabled={runs.length === 0}
            only={({ public_id }) => measured.some((ids) => ids.has(public_id))}
            value={plotted}
            onChange={(ids) => change({ channels: idsToSearch(ids) })}
          />
        </SimpleGrid>
        {runs.length === 0 || channels.length === 0 ? (
          <Paper>{whyEmpty()}</Paper>
        ) : (
          channels.map((channel) => (
            <Overlay
              key={channel.public_id}
              channel={channel}
              runs={runs}
              zoom={zoom}
              markers={markers}
              onZoom={({ from, to }) => change({ start: Math.max(0, from), end: to })}
            />
          ))
        )}
      </Stack>
    </>
  );
}

interface OverlayProps extends Pick<PlotProps, 'markers' | 'onZoom'> {
  channel: LabEvent;
  runs: Experiment[];
  zoom?: Extent;
}

function Overlay({ channel, runs, zoom, ...plot }: OverlayProps): ReactNode {
  const eventId = channel.public_id;
  const feed = useOverlayFeed(eventId, Object.fromEntries(runs.map((run) => [run.public_id, rangeOfRun(run)])), zoom);
  const lines = runs.map((run) => ({
    series: { ...seriesOf(channel), id: run.public_id, label: run.name },
    eventId,
    range: partOf(rangeOfRun(run), zoom),
  }));
  return (
    <Section title={channel.name}>
      <Box h={250 + 16 * runs.length}>
        <Chart feed={feed} lines={lines} axes="elapsed" cursorKey="comparison" {...plot} />
      </Box>
    </Section>
  );
}
