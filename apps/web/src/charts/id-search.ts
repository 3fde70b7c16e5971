import { notifyFailure } from '../shared/notify';

/** Keeps the address, and that of a download, within what proxies accept. */
const MAX_PLOTTED = 50;

/** Reads ids from the address, which separates them by commas. */
export const idsOf = (search = '', limit = MAX_PLOTTED): string[] =>
  [...new Set(search.split(',').filter(Boolean))].slice(0, limit);

/** Tells the user if there are too many. */
export function idsToSearch(ids: string[]): string {
  if (ids.length > MAX_PLOTTED)
    notifyFailure(`At most ${MAX_PLOTTED} channels are plotted at once, so the rest were left out.`);
  return ids.slice(0, MAX_PLOTTED).join(',');
}

/** For a route's `validateSearch`. An empty text is an empty choice, which differs from having made none. */
export const validIds = (search: unknown): string | undefined => (typeof search === 'string' ? search : undefined);
