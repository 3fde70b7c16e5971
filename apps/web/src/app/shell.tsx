import { AppShell, Box, Burger, Button, Group } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { ModalsProvider } from '@mantine/modals';
import { Outlet, useMatches } from '@tanstack/react-router';
import { useRef } from 'react';
import type { ReactNode } from 'react';
import { AlarmBanner } from '../alarms/alarm-banner';
import { useCan } from '../auth/user';
import { RunningExperiments } from '../experiments/running-experiments';
import { ConnectionBanner } from '../live/connection-banner';
import { useLiveConnection, useRefreshOn } from '../live/connection';
import { Brand } from '../shared/brand';
import type { NavEntry } from '../shared/feature';
import { HealthBanner } from '../system/health-banner';
import { ForbiddenPage } from './error-pages';
import { Navigation } from './navigation';
import { ThemeToggle, UserMenu } from './user-menu';

export function Shell({ nav }: { nav: NavEntry[] }): ReactNode {
  useLiveConnection();
  // Once here, however many output widgets a page has.
  useRefreshOn('commands');
  const can = useCan();
  const [navOpen, { toggle, close }] = useDisclosure();
  const main = useRef<HTMLElement>(null);
  const page = useMatches({ select: (matches) => matches.at(-1)?.staticData });
  const { role = 'viewer', bare = false } = page ?? {};
  const allowed = nav.filter((entry) => can(entry.role ?? 'viewer'));

  return (
    <ModalsProvider>
      <AppShell
        disabled={bare}
        header={{ height: 56 }}
        navbar={{ width: 216, breakpoint: 'sm', collapsed: { mobile: !navOpen } }}
        padding={{ base: 'sm', sm: 'lg' }}
      >
        <AppShell.Header>
          <Button className="skip-link" pos="absolute" m={10} onClick={() => main.current?.focus()}>
            Skip to the page
          </Button>
          <Group h="100%" px="md" gap="sm" wrap="nowrap">
            <Burger opened={navOpen} onClick={toggle} hiddenFrom="sm" size="sm" aria-label="Navigation" />
            <Brand compact />
            <Group flex={1} miw={0} justify="flex-end">
              <RunningExperiments />
            </Group>
            <ThemeToggle />
            <UserMenu entries={allowed.filter((entry) => entry.section === 'account')} />
          </Group>
        </AppShell.Header>
        <AppShell.Navbar p="sm" style={{ overflowY: 'auto' }}>
          {/* Off screen is not enough: the closed navigation must also leave the tab order. */}
          <Box visibleFrom={navOpen ? undefined : 'sm'}>
            <Navigation entries={allowed} onNavigate={close} />
          </Box>
        </AppShell.Navbar>
        <AppShell.Main ref={main} tabIndex={-1} style={{ outline: 'none' }}>
          <Box pos="sticky" top="calc(var(--app-shell-header-offset, 0px) + 8px)" style={{ zIndex: 50 }}>
            <ConnectionBanner />
            <AlarmBanner kiosk={bare} />
          </Box>
          <HealthBanner />
          {can(role) ? <Outlet /> : <ForbiddenPage role={role} />}
        </AppShell.Main>
      </AppShell>
    </ModalsProvider>
  );
}
