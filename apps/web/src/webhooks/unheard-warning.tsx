import type { WebhookEventType } from '@labwatch/contracts';
import { Alert } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { TextLink } from '../shared/text-link';
import { EVENT_TYPES } from './labels';
import { PausedNotice } from './pause';
import { useAllWebhooks } from './queries';

/** Warns that what a rule sends would reach nobody. A rule that is not yet saved has no id. */
export function UnheardWarning({ type, ruleId = '' }: { type: WebhookEventType; ruleId?: string }): ReactNode {
  const { data: webhooks } = useAllWebhooks();
  if (!webhooks) return null;
  const heard = webhooks.some(
    ({ enabled, events, rule_public_ids: rules }) =>
      enabled && events.includes(type) && (!rules?.length || rules.includes(ruleId)),
  );
  if (heard) return <PausedNotice />;
  return (
    <Alert color="yellow" icon={<IconAlertTriangle />} py="xs">
      No enabled webhook takes “{EVENT_TYPES[type]}” from this rule, so that notice would reach nobody.{' '}
      <TextLink to="/webhooks/new" search={{ event: type }} target="_blank" c="inherit" underline="always">
        Add a webhook in a new tab
      </TextLink>
    </Alert>
  );
}
