import { api } from '../shared/api';

export const countSamples = async (filter: { event_public_id?: string; end?: string }): Promise<number> =>
  (await api.datapoints.list({ ...filter, page_size: 1 })).total;
