import type { Hold } from '@labwatch/contracts';
import type { ReactNode } from 'react';
import { useNow } from '../live/clock';
import { formatDuration, toMillis } from '../shared/format';

/** Who has the output, or for how long. */
export function HoldText({ hold: { held_by, ends_at } }: { hold: Hold }): ReactNode {
  return ends_at ? <Countdown end={ends_at} /> : `Held by “${held_by}”`;
}

function Countdown({ end }: { end: string }): ReactNode {
  const seconds = Math.floor((toMillis(end) - useNow()) / 1000);
  return seconds > 0 ? `Safe value in ${formatDuration(seconds)}` : 'Safe value is due';
}
