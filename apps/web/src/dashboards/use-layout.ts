import type { Dashboard, Widget } from '@labwatch/contracts';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../shared/api';
import { notifyFailure } from '../shared/notify';
import { queryClient } from '../shared/query-client';
import { settle } from './layout';
import type { Place } from './layout';
import { dashboardKey } from './queries';

export interface Layout {
  /** As they are shown, in reading order. */
  widgets: Widget[];
  /** Shows the places at once and saves them. If that fails, the widgets go back. */
  arrange: (places: Place[]) => void;
  saving: boolean;
}

export function useLayout({ public_id: id, widgets }: Dashboard): Layout {
  const [unsaved, setUnsaved] = useState<Place[]>();
  const { mutate } = useMutation({
    // One at a time, so that the last move is the last one stored.
    scope: { id },
    mutationFn: (layout: Place[]) => api.dashboards.update(id, { layout }),
    onError: notifyFailure,
    async onSettled(_reply, error, layout) {
      const refreshed = queryClient.invalidateQueries({ queryKey: dashboardKey(id) });
      if (!error) await refreshed;
      setUnsaved((latest) => (latest === layout ? undefined : latest));
    },
  });

  return {
    widgets: settle(
      widgets.map((widget) => ({ ...widget, ...unsaved?.find(({ public_id }) => public_id === widget.public_id) })),
    ),
    arrange(places) {
      const layout = places.map(({ public_id, x, y, w, h }) => ({ public_id, x, y, w, h }));
      setUnsaved(layout);
      mutate(layout);
    },
    saving: unsaved !== undefined,
  };
}
