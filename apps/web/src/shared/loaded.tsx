import { Button, Center, Loader } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Empty } from './empty';
import { isTransient } from './query-client';

export function Loading(): ReactNode {
  return (
    <Center py={64} role="status" aria-label="Loading">
      <Loader size="sm" color="gray" />
    </Center>
  );
}

interface Props<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or why there is none. Data that was loaded stays on screen through an outage. */
export function Loaded<Data>({ query, children }: Props<Data>): ReactNode {
  const { data, error } = query;
  if (data !== undefined && (!error || isTransient(error))) return children(data);
  if (!error) return <Loading />;
  return (
    <Empty icon={IconAlertTriangle} title="This could not be loaded" description={error.message}>
      <Button variant="default" loading={query.isFetching} onClick={() => void query.refetch()}>
        Try again
      </Button>
    </Empty>
  );
}
