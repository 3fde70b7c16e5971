import type { LabEvent } from '@labwatch/contracts';
import { Box, Button, Flex, Group, Paper, SegmentedControl, Stack } from '@mantine/core';
import { IconChartLine, IconDownload, IconFlask } from '@tabler/icons-react';
import { getRouteApi } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { ChartStack } from '../charts/chart-stack';
import type { Grouping } from '../charts/chart-stack';
import { idsOf, idsToSearch } from '../charts/id-search';
import { RangePicker } from '../charts/range-picker';
import { DEFAULT_RANGE, extentOf, rangeFromSearch, rangeToSearch } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { useAllChannels } from '../events/channel-select';
import { ExperimentForm } from '../experiments/experiment-form';
import { serverNow } from '../live/clock';
import { api, saveToDisk } from '../shared/api';
import { openDialog } from '../shared/dialogs';
import { Empty } from '../shared/empty';
import { toIso } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { useAction } from '../shared/use-action';
import { ChannelTree } from './channel-tree';

const route = getRouteApi('/app/explore');

const GROUPINGS: { value: Grouping; label: string }[] = [
  { value: 'unit', label: 'By unit' },
  { value: 'together', label: 'Together' },
  { value: 'apart', label: 'Apart' },
];

export function ExplorePage(): ReactNode {
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const change = (changes: Partial<typeof search>): void =>
    void navigate({ search: (current) => ({ ...current, ...changes }), resetScroll: false });
  const range = rangeFromSearch(search) ?? DEFAULT_RANGE;
  const setRange = (next: TimeRange): void => change(rangeToSearch(next));
  const query = useAllChannels();
  const chosen = idsOf(search.channels).flatMap((id) => query.data?.find(({ public_id }) => public_id === id) ?? []);

  return (
    <>
      <PageHeader title="Explore">
        <RangePicker range={range} onChange={setRange} />
      </PageHeader>
      <Loaded query={query}>
        {(all) =>
          all.length === 0 ? (
            <NoChannels />
          ) : (
            <Flex direction={{ base: 'column', md: 'row' }} gap="sm">
              <Box w={{ md: 280 }} flex="none">
                <ChannelTree
                  channels={all}
                  selected={chosen.map(({ public_id }) => public_id)}
                  onChange={(ids) => change({ channels: idsToSearch(ids) || undefined })}
                />
              </Box>
              {chosen.length === 0 ? (
                <Paper flex={1}>
                  <Empty
                    icon={IconChartLine}
                    title="Choose channels to plot"
                    description="Tick a channel or a whole group. Then drag over a chart to zoom in."
                  />
                </Paper>
              ) : (
                <Stack flex={1} miw={0} gap="sm">
                  <Group gap="xs">
                    <SegmentedControl
                      aria-label="Charts"
                      size="xs"
                      mr="auto"
                      data={GROUPINGS}
                      value={search.charts ?? 'unit'}
                      onChange={(charts) => change({ charts })}
                    />
                    <RangeActions channels={chosen} range={range} />
                  </Group>
                  <ChartStack channels={chosen} grouping={search.charts} range={range} onZoom={setRange} />
                </Stack>
              )}
            </Flex>
          )
        }
      </Loaded>
    </>
  );
}

function RangeActions({ channels, range }: { channels: LabEvent[]; range: TimeRange }): ReactNode {
  const navigate = route.useNavigate();
  const event_public_ids = channels.map(({ public_id }) => public_id);
  const download = useAction(() => {
    const [start, end] = extentOf(range, serverNow()).map(toIso);
    return saveToDisk(api.datapoints.csv({ event_public_ids, start, end }));
  });

  function mark(): void {
    const [started_on, stopped_on] = extentOf(range, serverNow()).map(toIso);
    openDialog(
      'Mark this range as an experiment',
      (close) => (
        <ExperimentForm
          initial={{ started_on, stopped_on, event_public_ids }}
          submitLabel="Mark"
          close={close}
          save={async (fields) => {
            const { public_id: id } = await api.experiments.create(fields);
            await navigate({ to: '/experiments/$id', params: { id } });
          }}
        />
      ),
      'lg',
    );
  }

  return (
    <Group gap="xs">
      <Button
        variant="default"
        size="xs"
        leftSection={<IconDownload size={15} />}
        loading={download.pending}
        onClick={() => download.run()}
      >
        Download CSV
      </Button>
      <Allow role="operator">
        <Button variant="default" size="xs" leftSection={<IconFlask size={15} />} onClick={mark}>
          Mark as experiment
        </Button>
      </Allow>
    </Group>
  );
}

function NoChannels(): ReactNode {
  const addDemo = useAction(api.plugins.addDemo, 'Added the demo rig');
  return (
    <Paper>
      <Empty
        icon={IconChartLine}
        title="No channels yet"
        description="Channels appear here once an admin connects a device or a script sends samples."
      >
        <Allow role="admin">
          <Button loading={addDemo.pending} onClick={() => addDemo.run()}>
            Add the demo rig
          </Button>
        </Allow>
      </Empty>
    </Paper>
  );
}
