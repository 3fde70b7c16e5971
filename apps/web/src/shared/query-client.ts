import { ApiError } from '@labwatch/client';
import { MutationCache, QueryClient } from '@tanstack/react-query';

export const isTransient = (error: unknown): boolean => error instanceof ApiError && error.transient;

export const queryClient: QueryClient = new QueryClient({
  // Any change refreshes what is on screen, so no page has to know which others it affects.
  mutationCache: new MutationCache({ onSuccess: () => void queryClient.invalidateQueries() }),
  defaultOptions: {
    // A browser without internet calls itself offline, though the lab's server may be in reach.
    queries: {
      networkMode: 'always',
      staleTime: 10_000,
      retry: (failures, error) => failures < 2 && isTransient(error),
      // An unattended display must recover without a click.
      refetchInterval: ({ state }) => (isTransient(state.error) ? 5000 : false),
    },
    // A change must never wait in a queue and take effect later than its author expects.
    mutations: { networkMode: 'always' },
  },
});
