import type { ExperimentSummary } from '@labwatch/contracts';
import { Checkbox, Pagination, Table, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatValue } from '../shared/format';
import { Section } from '../shared/section';

const PAGE_SIZE = 15;
const FIGURES = [
  ['min', 'Minimum'],
  ['max', 'Maximum'],
  ['mean', 'Mean'],
] as const;

interface Props {
  events: ExperimentSummary['events'];
  plotted: string[];
  onPlot: (ids: string[]) => void;
}

/** Each channel over the whole experiment. Its box decides whether it is plotted. */
export function StatisticsTable({ events, plotted, onPlot }: Props): ReactNode {
  const [{ search, page }, setView] = useState({ search: '', page: 1 });
  const matches = events.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  const pages = Math.ceil(matches.length / PAGE_SIZE);
  const shown = Math.min(page, pages);
  const searchBox = (
    <TextInput
      type="search"
      size="xs"
      aria-label="Search channels"
      placeholder="Search channels"
      leftSection={<IconSearch size={14} />}
      value={search}
      onChange={(event) => setView({ search: event.currentTarget.value, page: 1 })}
    />
  );

  return (
    <Section title="Statistics" action={(events.length > PAGE_SIZE || search) && searchBox}>
      <Table.ScrollContainer minWidth={0} type="native">
        <Table className="numeric" fz={{ base: 'xs', xs: 'sm' }} horizontalSpacing={6}>
          <Table.Thead c="dimmed" fz="xs">
            <Table.Tr>
              <Table.Th>Channel</Table.Th>
              {FIGURES.map(([key, header]) => (
                <Table.Th key={key} ta="right">
                  {header}
                </Table.Th>
              ))}
              <Table.Th ta="right" visibleFrom="xs">
                Samples
              </Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {matches.slice((shown - 1) * PAGE_SIZE, shown * PAGE_SIZE).map(({ event_public_id: id, ...event }) => (
              <Table.Tr key={id}>
                <Table.Td className="user-text" miw={120}>
                  <Checkbox
                    size="xs"
                    radius="sm"
                    label={event.name}
                    aria-label={`Plot ${event.name}`}
                    styles={{ label: { fontSize: 'inherit' } }}
                    checked={plotted.includes(id)}
                    onChange={() =>
                      onPlot(plotted.includes(id) ? plotted.filter((one) => one !== id) : [...plotted, id])
                    }
                  />
                </Table.Td>
                {FIGURES.map(([key]) => (
                  <Table.Td key={key} ta="right" title={String(event[key])} style={{ whiteSpace: 'nowrap' }}>
                    {formatValue(event[key], event.unit)}
                  </Table.Td>
                ))}
                <Table.Td ta="right" visibleFrom="xs">
                  {event.count.toLocaleString()}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
          {matches.length === 0 && <Table.Caption>No channel matches</Table.Caption>}
        </Table>
      </Table.ScrollContainer>
      {pages > 1 && (
        <Pagination
          size="sm"
          mt="xs"
          total={pages}
          value={shown}
          onChange={(page) => setView({ search, page })}
          getControlProps={(control) => ({ 'aria-label': `${control} page` })}
        />
      )}
    </Section>
  );
}
