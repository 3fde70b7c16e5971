import { Box, Button, Text, VisuallyHidden } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { useRefreshOn } from '../live/connection';
import { Duration } from './duration';
import { useRunningExperiments } from './queries';

/** Sits in the header, so it also keeps every page's experiments current. */
export function RunningExperiments(): ReactNode {
  useRefreshOn('experiments');
  const running = useRunningExperiments();
  if (running.length === 0) return null;
  const [newest] = running;
  return (
    <Button
      renderRoot={(props) =>
        running.length > 1 ? (
          <Link to="/experiments" {...props} />
        ) : (
          <Link to="/experiments/$id" params={{ id: newest.public_id }} {...props} />
        )
      }
      variant="light"
      color="teal"
      size="compact-sm"
      radius="xl"
      px="sm"
      maw="min(100%, 420px)"
      leftSection={<Box w={8} h={8} bdrs="xl" bg="teal.6" />}
    >
      <VisuallyHidden>Running: </VisuallyHidden>
      <Text span inherit truncate lh="md">
        {newest.name}
      </Text>
      <Text span inherit fw={400} ml="xs" visibleFrom="xs">
        <Duration experiment={newest} />
      </Text>
      {running.length > 1 && (
        <Text span inherit ml="xs">
          +{running.length - 1}
        </Text>
      )}
    </Button>
  );
}
