import { Anchor, Badge, Group, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { formatDuration } from '../shared/format';
import { Loaded } from '../shared/loaded';
import { NameCell } from '../shared/name-cell';
import { PageHeader } from '../shared/page-header';
import { Facts, Section } from '../shared/section';
import { useHealth } from './queries';
import { StorageSection } from './storage-section';

const STATUSES = {
  ok: { color: 'teal', children: 'OK' },
  warning: { color: 'yellow', children: 'Warning' },
  error: { color: 'red', children: 'Error' },
};

const REFERENCES = { 'Swagger UI': 'docs', Redoc: 'redoc', 'OpenAPI file': 'openapi.json' };

export function SystemPage(): ReactNode {
  const info = useQuery({ queryKey: ['system', 'info'], queryFn: api.system.info, refetchInterval: 30_000 });
  return (
    <>
      <PageHeader title="System" description="How this server fares, and what it stores." />
      <Stack>
        <Section title="Health">
          <Loaded query={useHealth()}>
            {({ components }) =>
              components.map(({ component, status, message }) => (
                <Group key={component} wrap="nowrap" gap="sm">
                  <Badge w={76} flex="none" {...STATUSES[status]} />
                  <NameCell detail={message}>{component.charAt(0).toUpperCase() + component.slice(1)}</NameCell>
                </Group>
              ))
            }
          </Loaded>
        </Section>
        <StorageSection />
        <Section title="About">
          <Loaded query={info}>
            {({ version, node, postgres, uptime_seconds }) => (
              <Facts
                facts={{
                  Labwatch: version,
                  'Node.js': node,
                  PostgreSQL: postgres,
                  'Running for': formatDuration(uptime_seconds),
                }}
              />
            )}
          </Loaded>
        </Section>
        <Section title="API reference">
          <Group gap="lg">
            {Object.entries(REFERENCES).map(([label, href]) => (
              <Anchor key={href} href={href} target="_blank" size="sm">
                {label}
              </Anchor>
            ))}
          </Group>
        </Section>
      </Stack>
    </>
  );
}
