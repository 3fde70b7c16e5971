import type { Marker } from '../charts/plot-options';
import { useRunningExperiments } from '../experiments/queries';
import { toMillis } from '../shared/format';

export const useMarkers = (): Marker[] =>
  useRunningExperiments().map(({ name, started_on }) => ({ time: toMillis(started_on), label: name }));
