import { Button, Select } from '@mantine/core';
import { IconWorld } from '@tabler/icons-react';
import { useLocation, useNavigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { openDialog } from '../shared/dialogs';
import { TIME_ZONE } from '../shared/format';
import type { Millis } from '../shared/format';
import { formatZoned, isTimeZone } from './zoned-time';

/** The zone that the address names as `tz`, or else the browser's. */
export function useTimeZone(): string {
  const zone = useLocation({ select: ({ search }) => search.tz });
  return typeof zone === 'string' && isTimeZone(zone) ? zone : TIME_ZONE;
}

export function ZonedTime({ time }: { time: Millis }): ReactNode {
  return formatZoned(time, useTimeZone());
}

export function TimeZoneButton(): ReactNode {
  const zone = useTimeZone();
  const navigate = useNavigate();
  const choose = (): void =>
    openDialog('Show times in another zone', (close) => (
      <Select
        label="Time zone"
        description="Applies to charts and experiments, and is kept in the address."
        placeholder={zone}
        data={[...new Set([TIME_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')])]}
        searchable
        selectFirstOptionOnChange
        nothingFoundMessage="No zone matches. Try a large city nearby."
        data-autofocus
        onChange={(tz) => {
          close();
          void navigate({ to: '.', search: (search) => ({ ...search, tz: tz ?? undefined }), resetScroll: false });
        }}
      />
    ));
  return (
    <Button
      variant="default"
      fw={500}
      px="sm"
      leftSection={<IconWorld size={16} />}
      aria-label={`Time zone: ${zone}`}
      onClick={choose}
    >
      {zone}
    </Button>
  );
}
