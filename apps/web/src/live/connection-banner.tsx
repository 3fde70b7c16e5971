import { Alert } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconPlugConnectedX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useStreamStatus } from './connection';

export function ConnectionBanner(): ReactNode {
  const lost = useStreamStatus() === 'lost';
  // Renewing the login reconnects too, which is not worth a banner.
  const [lasting] = useDebouncedValue(lost, 2000);
  if (!lost || !lasting) return null;
  return (
    <Alert color="yellow" icon={<IconPlugConnectedX />} title="Connection lost" mb="md">
      What you see is not current. Labwatch keeps trying, and fills in the charts once it is back.
    </Alert>
  );
}
