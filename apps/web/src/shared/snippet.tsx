import { Button, Code, Group, Text } from '@mantine/core';
import { IconCopy } from '@tabler/icons-react';
import { useRef } from 'react';
import type { ReactNode } from 'react';
import { notifyDone, notifyFailure } from './notify';

async function copy(element: HTMLElement): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(element.textContent);
  // A lab's server often speaks plain HTTP, where a browser offers only the old way.
  getSelection()?.selectAllChildren(element);
  if (!document.execCommand('copy')) throw new Error('The browser refused to copy. The text is selected for you.');
}

/** Text to paste elsewhere, with a button that copies it. */
export function Snippet({ label, children }: { label: string; children: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  return (
    <div role="group" aria-label={label}>
      <Group justify="space-between" wrap="nowrap" mb={4}>
        <Text size="sm" fw={500}>
          {label}
        </Text>
        <Button
          variant="subtle"
          size="compact-sm"
          flex="none"
          leftSection={<IconCopy size={14} />}
          onClick={() => void copy(code.current as HTMLElement).then(() => notifyDone('Copied'), notifyFailure)}
        >
          Copy
        </Button>
      </Group>
      <Code ref={code} block className="user-text" style={{ whiteSpace: 'pre-wrap' }}>
        {children}
      </Code>
    </div>
  );
}
