import type { Discovery } from '@labwatch/contracts';
import { Alert, Box, Button, Group, ScrollArea, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatCount } from '../shared/format';

interface Props {
  discovery: Discovery;
  onAccept: (patch: object) => void;
}

export function CandidateList({ discovery: { error, candidates }, onAccept }: Props): ReactNode {
  const [settled, setSettled] = useState<number[]>([]);
  const open = [...candidates.entries()].filter(([index]) => !settled.includes(index));
  if (candidates.length === 0) {
    return (
      <Alert color={error ? 'red' : 'gray'} py="xs" role="status" className="user-text">
        {error ?? 'Nothing new was found.'}
      </Alert>
    );
  }
  if (open.length === 0) return null;
  return (
    <Stack gap="xs" component="section" aria-label="Discovered">
      <Text size="sm" fw={600} role="status">
        {formatCount(open.length, 'finding')}
      </Text>
      <ScrollArea.Autosize mah={260} type="auto" scrollbars="y" offsetScrollbars="present">
        <Stack gap={6} role="list">
          {open.map(([index, { label, detail, patch }]) => (
            <Group key={index} role="listitem" gap="xs" wrap="nowrap">
              <Box flex={1} miw={0} className="user-text">
                <Text size="sm">{label}</Text>
                <Text size="xs" c="dimmed">
                  {detail}
                </Text>
              </Box>
              <Button
                variant="default"
                size="xs"
                onClick={() => {
                  onAccept(patch);
                  setSettled([...settled, index]);
                }}
              >
                Accept
              </Button>
              <Button variant="subtle" color="gray" size="xs" onClick={() => setSettled([...settled, index])}>
                Ignore
              </Button>
            </Group>
          ))}
        </Stack>
      </ScrollArea.Autosize>
    </Stack>
  );
}
