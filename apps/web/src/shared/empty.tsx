import { EmptyState } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface Props {
  icon: Icon;
  title: string;
  description?: string;
  /** Buttons that lead to the next step. */
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, description, children }: Props): ReactNode {
  return (
    <EmptyState icon={<Icon stroke={1.5} />} variant="light" title={title} description={description} px="md" py={56}>
      {children && <EmptyState.Actions>{children}</EmptyState.Actions>}
    </EmptyState>
  );
}
