import { listAll } from '@labwatch/client';
import type { Webhook, WebhookPreset } from '@labwatch/contracts';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { api } from '../shared/api';

/** The server does not announce deliveries. */
export const REFRESH_MS = 3000;

export const useAllWebhooks = (): UseQueryResult<Webhook[]> =>
  useQuery({ queryKey: ['webhooks', 'all'], queryFn: () => listAll(api.webhooks.list), staleTime: 0 });

export const usePresets = (): UseQueryResult<WebhookPreset[]> =>
  useQuery({ queryKey: ['webhooks', 'presets'], queryFn: api.webhooks.presets });

export const usePaused = (): boolean | undefined =>
  useQuery({ queryKey: ['webhooks', 'config'], queryFn: api.webhooks.config, refetchInterval: REFRESH_MS }).data
    ?.paused;
