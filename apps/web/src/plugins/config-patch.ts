import { entriesOf } from './config-draft';

/** Merges objects key by key and appends arrays. An object in place of an array changes the items at its keys. */
export function patched(config: unknown, patch: unknown): unknown {
  if (Array.isArray(patch)) return Array.isArray(config) ? [...(config as unknown[]), ...(patch as unknown[])] : patch;
  if (typeof patch !== 'object' || patch === null) return patch;
  const changes = entriesOf(patch);
  if (Array.isArray(config))
    return config.map((item: unknown, index) => (index in changes ? patched(item, changes[index]) : item));
  const before = entriesOf(config);
  return {
    ...before,
    ...Object.fromEntries(Object.entries(changes).map(([key, change]) => [key, patched(before[key], change)])),
  };
}
