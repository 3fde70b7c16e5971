import { createRoute, createRouter } from '@tanstack/react-router';
import { SessionGate } from '../auth/session-gate';
import { appRoute, rootRoute } from '../shared/feature';
import { Loading } from '../shared/loaded';
import { CrashPage, NotFoundPage } from './error-pages';
import { features } from './features';
import { Shell } from './shell';

appRoute.update({
  component: () => (
    <SessionGate>
      <Shell nav={features.flatMap((feature) => [...feature.nav])} />
    </SessionGate>
  ),
});

const notFoundRoute = createRoute({ getParentRoute: () => appRoute, path: '$', component: NotFoundPage });

export const router = createRouter({
  routeTree: rootRoute.addChildren([
    appRoute.addChildren([...features.flatMap((feature) => [...feature.routes]), notFoundRoute]),
  ]),
  basepath: new URL(document.baseURI).pathname,
  defaultPreload: 'intent',
  defaultPendingComponent: Loading,
  defaultErrorComponent: CrashPage,
});

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}
