import { Navigate } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { Loaded } from '../shared/loaded';
import { useDashboards } from './queries';

export function HomePage(): ReactNode {
  return (
    <Loaded query={useDashboards()}>
      {([first]) =>
        first ? (
          <Navigate to="/dashboards/$id" params={{ id: first.public_id }} replace />
        ) : (
          <Navigate to="/dashboards" replace />
        )
      }
    </Loaded>
  );
}
