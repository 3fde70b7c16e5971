import { useDocumentVisibility } from '@mantine/hooks';
import { IconLayoutDashboard, IconMaximize, IconX } from '@tabler/icons-react';
import { getRouteApi } from '@tanstack/react-router';
import { useEffect } from 'react';
import type { ReactNode } from 'react';
import { DEFAULT_RANGE, describeRange, rangeFromSearch } from '../charts/time-range';
import { useTimeZone, ZonedTime } from '../charts/time-zone';
import { RunningExperiments } from '../experiments/running-experiments';
import { useNow } from '../live/clock';
import { Empty } from '../shared/empty';
import { IconButton } from '../shared/icon-button';
import { Loaded } from '../shared/loaded';
import { notifyFailure } from '../shared/notify';
import { PageHeader } from '../shared/page-header';
import { settle } from './layout';
import { useDashboard } from './queries';
import { useMarkers } from './use-markers';
import { WidgetCard } from './widget-card';
import { WidgetGrid } from './widget-grid';

const route = getRouteApi('/app/dashboards/$id/kiosk');

/** A dashboard for a wall. A passer-by can neither move an output nor leave it zoomed into the past. */
export function KioskPage(): ReactNode {
  const zone = useTimeZone();
  const { id } = route.useParams();
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const view = { range: rangeFromSearch(search) ?? DEFAULT_RANGE, markers: useMarkers(), cursorKey: id };
  useScreenAwake();

  function leave(): void {
    if (document.fullscreenElement) toggleFullScreen();
    void navigate({ to: '/dashboards/$id', params: { id }, search });
  }

  return (
    <Loaded query={useDashboard(id)}>
      {({ name, widgets }) => (
        <>
          <PageHeader
            title={name}
            description={
              <>
                {describeRange(view.range, zone)} · <Clock /> ({zone})
              </>
            }
          >
            <RunningExperiments />
            {document.fullscreenEnabled && (
              <IconButton icon={IconMaximize} label="Full screen" onClick={toggleFullScreen} />
            )}
            <IconButton icon={IconX} label="Leave kiosk mode" onClick={leave} />
          </PageHeader>
          {widgets.length === 0 && <Empty icon={IconLayoutDashboard} title="This dashboard has no widgets" />}
          <WidgetGrid widgets={settle(widgets)}>{(widget) => <WidgetCard widget={widget} view={view} />}</WidgetGrid>
        </>
      )}
    </Loaded>
  );
}

/** Shows from across the room that the display has not frozen. */
function Clock(): ReactNode {
  return (
    <span className="numeric">
      <ZonedTime time={useNow()} />
    </span>
  );
}

function toggleFullScreen(): void {
  (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()).catch(
    notifyFailure,
  );
}

/** Browsers offer the lock only over HTTPS or on localhost, may refuse it, and drop it when the tab is hidden. */
function useScreenAwake(): void {
  const visible = useDocumentVisibility() === 'visible';
  useEffect(() => {
    if (!visible || !('wakeLock' in navigator)) return;
    const lock = navigator.wakeLock.request().catch(() => undefined);
    return () => void lock.then((held) => held?.release());
  }, [visible]);
}
