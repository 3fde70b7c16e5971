import { listAll } from '@labwatch/client';
import type { ChannelMapping, PluginInfo, PluginInstance } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

/** The server announces no change of an instance's status. */
export const STATUS_REFRESH_MS = 3000;

export const useDrivers = (): UseQueryResult<PluginInfo[]> =>
  useQuery({ queryKey: ['plugins', 'available'], queryFn: api.plugins.available });

export const useDriver = (id: string): PluginInfo | undefined => useDrivers().data?.find((driver) => driver.id === id);

/** Never served from an earlier visit, since the mappings tell which channels are outputs. */
export const useInstances = (): UseQueryResult<PluginInstance[]> =>
  useQuery({
    queryKey: ['plugins', 'all'],
    queryFn: () => listAll(api.plugins.list),
    refetchInterval: STATUS_REFRESH_MS,
    gcTime: 0,
  });

export interface Source {
  instance: PluginInstance;
  mapping: ChannelMapping;
}

export const sourcesOf = (channelId: string, instances: PluginInstance[]): Source[] =>
  instances.flatMap((instance) =>
    instance.channel_mappings
      .filter(({ event_public_id }) => event_public_id === channelId)
      .map((mapping) => ({ instance, mapping })),
  );
