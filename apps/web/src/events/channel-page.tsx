import type { LabEvent } from '@labwatch/contracts';
import { Button, Paper, SimpleGrid, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi, Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Allow } from '../auth/user';
import { ChannelChart } from '../charts/channel-chart';
import { RangePicker } from '../charts/range-picker';
import { DEFAULT_RANGE, rangeFromSearch, rangeToSearch } from '../charts/time-range';
import type { TimeRange } from '../charts/time-range';
import { ZonedTime } from '../charts/time-zone';
import { useReading } from '../live/readings';
import { sourcesOf, useInstances } from '../plugins/queries';
import { api } from '../shared/api';
import { formatValue } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { Facts, Section } from '../shared/section';
import { describeRetention, useGlobalRetention } from '../system/retention';
import { ChannelActions } from './channel-actions';
import { ChannelScripts, ChannelSources } from './channel-sources';
import { CHANNEL_TYPES } from './channel-types';

const route = getRouteApi('/app/channels/$id');

export function ChannelPage(): ReactNode {
  const { id } = route.useParams();
  const range = rangeFromSearch(route.useSearch()) ?? DEFAULT_RANGE;
  const navigate = route.useNavigate();
  const setRange = (next: TimeRange): void => void navigate({ search: rangeToSearch(next), resetScroll: false });
  const query = useQuery({ queryKey: ['events', id, 'page'], queryFn: () => api.events.get(id) });
  const instances = useInstances();

  return (
    <Loaded query={query}>
      {(channel) => (
        <>
          <PageHeader title={channel.name}>
            <RangePicker range={range} onChange={setRange} />
            <Allow role="operator">
              <ChannelActions channel={channel} />
            </Allow>
            <Allow role="admin">
              <Button
                variant="default"
                renderRoot={(props) => <Link to="/rules/new" search={{ channel: id }} {...props} />}
              >
                New rule
              </Button>
            </Allow>
          </PageHeader>
          <Stack>
            <Paper component="section" aria-label="Chart" p="md" h={340}>
              <ChannelChart channels={[channel]} range={range} onZoom={setRange} />
            </Paper>
            <Loaded query={instances}>
              {(all) => (
                <SimpleGrid cols={{ base: 1, md: 2 }}>
                  <Stack>
                    <Details channel={channel} />
                    <ChannelSources channel={channel} instances={all} />
                  </Stack>
                  <ChannelScripts channel={channel} sources={sourcesOf(id, all)} />
                </SimpleGrid>
              )}
            </Loaded>
          </Stack>
        </>
      )}
    </Loaded>
  );
}

function Details({ channel }: { channel: LabEvent }): ReactNode {
  const { public_id, type, min_value, max_value, unit, group, tags, retention_days } = channel;
  const reading = useReading(public_id);
  const globalDays = useGlobalRetention().data;
  const days = retention_days ?? globalDays;
  return (
    <Section
      title="Details"
      action={
        <Button
          variant="subtle"
          size="compact-sm"
          renderRoot={(props) => <Link to="/datapoints" search={{ channel: public_id }} {...props} />}
        >
          Show datapoints
        </Button>
      }
    >
      <Facts
        facts={{
          Type: CHANNEL_TYPES[type],
          Limits: `${formatValue(min_value)} to ${formatValue(max_value, unit)}`,
          'Last sample': reading ? <ZonedTime time={reading.time} /> : '–',
          Group: group ?? '–',
          Tags: tags.join(', ') || '–',
          Retention: days !== undefined && describeRetention(days) + (retention_days === null ? ' (global)' : ''),
        }}
      />
    </Section>
  );
}
