import { NavLink, Stack, Text } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { NAV_SECTIONS } from '../shared/feature';
import type { NavEntry } from '../shared/feature';

export function Navigation({ entries, onNavigate }: { entries: NavEntry[]; onNavigate: () => void }): ReactNode {
  const sections = NAV_SECTIONS.map((name) => ({
    name,
    links: entries.filter((entry) => entry.section === name),
  })).filter(({ links }) => links.length > 0);

  return (
    <Stack gap="lg">
      {sections.map(({ name, links }, index) => (
        <Stack key={name} gap={2}>
          {index > 0 && (
            <Text size="xs" fw={600} c="dimmed" px="sm" pb={4}>
              {name}
            </Text>
          )}
          {links.map(({ label, to, icon: Icon }) => (
            <NavLink
              key={to}
              component={Link}
              to={to}
              label={label}
              leftSection={<Icon size={18} stroke={1.75} />}
              onClick={onNavigate}
              fw={500}
              bdrs="md"
            />
          ))}
        </Stack>
      ))}
    </Stack>
  );
}
