import { listAll } from '@labwatch/client';
import type { LabEvent } from '@labwatch/contracts';
import { MultiSelect, Select } from '@mantine/core';
import type { ComboboxItem, MultiSelectProps, SelectProps } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../shared/api';

/** More than this are found by typing. */
const SHOWN_OPTIONS = 100;

export const useAllChannels = (): UseQueryResult<LabEvent[]> =>
  useQuery({ queryKey: ['events', 'all'], queryFn: () => listAll(api.events.list) });

const DROPDOWN = {
  searchable: true,
  limit: SHOWN_OPTIONS,
  // A form focuses the field that has an error, which an open list would cover.
  openOnFocus: false,
  // The list itself scrolls, so that assistive technology knows the arrow keys reach all of it.
  withScrollArea: false,
  styles: { options: { maxHeight: 240, overflowY: 'auto' } },
} as const;

interface Choice {
  /** Offers only the channels that pass. Those already chosen always stay. */
  only?: (channel: LabEvent) => boolean;
}

/** Chooses one channel. Its value is the channel's id, or null. */
export function ChannelSelect({ only, ...props }: Choice & Omit<SelectProps, 'data'>): ReactNode {
  const options = useOptions(props.value ? [props.value] : [], only);
  return <Select placeholder="Search channels" allowDeselect={false} {...DROPDOWN} {...options} {...props} />;
}

/** Chooses several channels. Its value is their ids, in the order chosen. */
export function ChannelMultiSelect({ only, ...props }: Choice & Omit<MultiSelectProps, 'data'>): ReactNode {
  const options = useOptions(props.value ?? [], only);
  return <MultiSelect placeholder="Search channels" hidePickedOptions {...DROPDOWN} {...options} {...props} />;
}

interface Options {
  data: ComboboxItem[];
  nothingFoundMessage: string;
}

function useOptions(chosen: string[], only: Choice['only'] = () => true): Options {
  const { data: all, error } = useAllChannels();
  const offered = (all ?? [])
    .filter((channel) => only(channel) || chosen.includes(channel.public_id))
    .map(({ public_id, name, unit }) => ({ value: public_id, label: unit ? `${name} (${unit})` : name }));
  const missing = chosen
    .filter((id) => !offered.some(({ value }) => value === id))
    .map((value) => ({ value, label: all ? 'Deleted channel' : 'Loading…' }));
  const whyNone = offered.length > 0 ? 'No channel matches' : 'There are no such channels yet';
  return {
    data: [...offered, ...missing],
    nothingFoundMessage: all ? whyNone : (error?.message ?? 'Loading…'),
  };
}
