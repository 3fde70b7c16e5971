import type { Experiment } from '@labwatch/contracts';
import type { ReactNode } from 'react';
import { useNow } from '../live/clock';
import { formatDuration, toMillis } from '../shared/format';

/** How long an experiment ran, counting up while it runs. */
export function Duration({ experiment }: { experiment: Experiment }): ReactNode {
  const now = useNow();
  const end = experiment.stopped_on ? toMillis(experiment.stopped_on) : now;
  return (
    <span className="numeric" style={{ whiteSpace: 'nowrap' }}>
      {formatDuration((end - toMillis(experiment.started_on)) / 1000)}
    </span>
  );
}
