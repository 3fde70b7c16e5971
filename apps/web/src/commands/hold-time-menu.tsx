import { Button, Menu } from '@mantine/core';
import { IconClock } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatDuration } from '../shared/format';

const CHOICES = [5, 30, 60, 300, 900, 3600, 28_800];

interface Props {
  /** The output's name. */
  name: string;
  /** The safe value, in words. */
  safe: string;
  seconds: number | null;
  onChange: (seconds: number | null) => void;
}

/** Chooses how long the next command lasts. Choosing sends nothing. */
export function HoldTimeMenu({ name, safe, seconds, onChange }: Props): ReactNode {
  const chosen = seconds === null ? '' : formatDuration(seconds);
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button
          variant={chosen ? 'light' : 'default'}
          px={8}
          flex="none"
          aria-label={`Time limit for ${name}: ${chosen || 'none'}`}
          title="Time limit"
        >
          {chosen || <IconClock size={16} />}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => onChange(null)}>No time limit</Menu.Item>
        <Menu.Label>Go to {safe} after</Menu.Label>
        {CHOICES.map((choice) => (
          <Menu.Item key={choice} onClick={() => onChange(choice)}>
            {formatDuration(choice)}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
