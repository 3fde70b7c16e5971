import type { ConnectionTest } from '@labwatch/contracts';
import { Alert, Button, Group, Stack, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatValue } from '../shared/format';

interface Props {
  result: ConnectionTest;
  onPick: (patch: object) => void;
}

export function ConnectionPreview({ result: { error, source, channels }, onPick }: Props): ReactNode {
  const hasValues = channels.some(({ value, alternatives }) => value !== null || alternatives.length > 0);
  return (
    <Stack gap="xs" component="section" aria-label="Connection test">
      <Alert color={error ? 'red' : 'green'} py="xs" role="status" className="user-text">
        {error ?? 'The connection works.'}
        {source === 'running' && ' These values come from the running instance, under its saved settings.'}
      </Alert>
      {(error ? hasValues : channels.length > 0) && (
        <Table layout="fixed">
          <Table.Thead>
            <Table.Tr>
              <Table.Th w="40%">Channel</Table.Th>
              <Table.Th>Value</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {channels.map(({ id, name, unit, value, alternatives }) => (
              <Table.Tr key={id}>
                <Table.Td className="user-text">{name}</Table.Td>
                <Table.Td>
                  <Text size="sm" fw={value === null ? undefined : 600} c={value === null ? 'dimmed' : undefined}>
                    {value === null ? 'Nothing received yet' : formatValue(value, unit)}
                  </Text>
                  {/* Patches name a list's items by position, which an edited draft may not share with the running instance. */}
                  <Group gap={6} mt={alternatives.length > 0 ? 6 : 0}>
                    {alternatives.map(({ label, value: other, patch }) => (
                      <Button
                        key={label}
                        variant="default"
                        size="compact-xs"
                        h="auto"
                        py={5}
                        styles={{ label: { whiteSpace: 'normal', lineHeight: 1.2 } }}
                        disabled={source === 'running' && error !== null}
                        onClick={() => onPick(patch)}
                      >
                        {label}: {formatValue(other, unit)}
                      </Button>
                    ))}
                  </Group>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
    </Stack>
  );
}
