import { listAll } from '@labwatch/client';
import { NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../shared/api';

interface Props {
  /** Null is the server's own agent. */
  value: string | null;
  error?: ReactNode;
  onChange: (id: string | null) => void;
}

/** Shown only where there is a choice. */
export function AgentSelect({ value, error, onChange }: Props): ReactNode {
  const { data = [] } = useQuery({ queryKey: ['agents', 'all'], queryFn: () => listAll(api.agents.list) });
  if (data.length < 2) return null;
  return (
    <NativeSelect
      label="Agent"
      description="The computer that the device is connected to"
      data={data.map(({ public_id, name, local, online }) => ({
        value: local ? '' : public_id,
        label: online ? name : `${name} (offline)`,
      }))}
      value={value ?? ''}
      error={error}
      onChange={(event) => onChange(event.currentTarget.value || null)}
    />
  );
}
