import { Box } from '@mantine/core';
import type { ReactNode } from 'react';

/** Content that may not fit its card. It takes the focus, so that a keyboard can scroll it. */
export function Scrolling({ children }: { children: ReactNode }): ReactNode {
  return (
    <Box h="100%" tabIndex={0} className="mantine-focus-auto" style={{ overflow: 'auto', overflowWrap: 'anywhere' }}>
      {children}
    </Box>
  );
}
