import type { ListQuery, Page } from '@labwatch/contracts';
import { Divider, Group, Pagination, Paper, Table, Text, TextInput, VisuallyHidden } from '@mantine/core';
import type { MantineBreakpoint } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { hashKey, keepPreviousData, useQuery } from '@tanstack/react-query';
import type { QueryKey } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { Empty } from './empty';
import { Loaded } from './loaded';

const PAGE_SIZE = 25;

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  align?: 'right';
  /** Leaves the column out on narrower screens. */
  visibleFrom?: MantineBreakpoint;
}

interface Props<Row> {
  /** What the rows are, in the plural: "experiments". */
  noun: string;
  /** Holds the value of every filter that `load` applies. */
  queryKey: QueryKey;
  load: (query: ListQuery) => Promise<Page<Row>>;
  columns: Column<Row>[];
  actions?: (row: Row) => ReactNode;
  /** Shown when there are no rows and nothing is searched for. */
  empty: ReactNode;
  searchable?: boolean;
  /** Inputs beside the search box. */
  filters?: ReactNode;
  /** Whether any of the filters is set. */
  filtered?: boolean;
  /** For rows that change without a notice. */
  refreshMs?: number;
  /** How many rows the server can page through. */
  reach?: number;
}

export function PagedTable<Row extends { public_id: string }>(props: Props<Row>): ReactNode {
  const { noun, queryKey, load, empty, searchable = true, filters, filtered, refreshMs, reach = Infinity } = props;
  const [search, setSearch] = useState('');
  const [q] = useDebouncedValue(search.trim(), 200);

  // Another search or filter starts from the first page.
  const selection = hashKey([...queryKey, q]);
  const [position, setPosition] = useState({ selection, page: 1 });
  const page = position.selection === selection ? position.page : 1;
  const setPage = (page: number): void => setPosition({ selection, page });

  const query = useQuery({
    queryKey: [...queryKey, { q, page }],
    queryFn: () => load({ q, page, page_size: PAGE_SIZE }),
    placeholderData: keepPreviousData,
    ...(refreshMs && { refetchInterval: refreshMs }),
  });
  const pages = Math.max(1, Math.ceil(Math.min(query.data?.total ?? 0, reach) / PAGE_SIZE));
  if (query.data && page > pages) setPage(pages);

  const unused = query.data?.total === 0 && !query.isPlaceholderData && search === '' && q === '';
  return (
    <Paper>
      {(filters ?? (searchable && !unused)) && (
        <>
          <Group p="sm" gap="sm" align="flex-end">
            {searchable && (
              <TextInput
                type="search"
                aria-label={`Search ${noun}`}
                placeholder={`Search ${noun}`}
                leftSection={<IconSearch size={16} />}
                w={{ base: '100%', xs: 280 }}
                maxLength={255}
                value={search}
                onChange={(event) => setSearch(event.currentTarget.value)}
              />
            )}
            {filters}
          </Group>
          <Divider />
        </>
      )}
      <Loaded query={query}>
        {({ data, total }) => {
          if (total === 0) return unused && !filtered ? empty : <Empty icon={IconSearch} title={`No ${noun} match`} />;
          return (
            <>
              <Rows {...props} rows={data} />
              {pages > 1 && <Pager page={page} pages={pages} total={total} onChange={setPage} />}
            </>
          );
        }}
      </Loaded>
    </Paper>
  );
}

function Rows<Row extends { public_id: string }>({
  noun,
  columns,
  actions,
  rows,
}: Props<Row> & { rows: Row[] }): ReactNode {
  return (
    <Table.ScrollContainer minWidth={0} type="native">
      <Table aria-label={noun} horizontalSpacing="md" verticalSpacing="xs" className="numeric">
        <Table.Thead>
          <Table.Tr>
            {columns.map(({ header, align, visibleFrom }) => (
              <Table.Th key={header} ta={align} visibleFrom={visibleFrom} c="dimmed" fz="xs" fw={600}>
                {header}
              </Table.Th>
            ))}
            {actions && (
              <Table.Th pos="relative">
                <VisuallyHidden>Actions</VisuallyHidden>
              </Table.Th>
            )}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => (
            <Table.Tr key={row.public_id}>
              {columns.map(({ header, cell, align, visibleFrom }) => (
                <Table.Td key={header} ta={align} visibleFrom={visibleFrom}>
                  {cell(row)}
                </Table.Td>
              ))}
              {actions && (
                <Table.Td pl={0}>
                  <Group gap={2} justify="flex-end" wrap="nowrap">
                    {actions(row)}
                  </Group>
                </Table.Td>
              )}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

function Pager(props: { page: number; pages: number; total: number; onChange: (page: number) => void }): ReactNode {
  const { page, pages, total, onChange } = props;
  const [first, last] = [(page - 1) * PAGE_SIZE + 1, Math.min(page * PAGE_SIZE, total)];
  return (
    <>
      <Divider />
      <Group justify="space-between" px="md" py="sm">
        <Text size="sm" c="dimmed">
          {first.toLocaleString()}–{last.toLocaleString()} of {total.toLocaleString()}
        </Text>
        <Pagination
          size="sm"
          total={pages}
          value={page}
          onChange={onChange}
          getControlProps={(control) => ({ 'aria-label': `${control} page` })}
        />
      </Group>
    </>
  );
}
