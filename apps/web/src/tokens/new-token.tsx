import type { NewApiToken } from '@labwatch/contracts';
import { Alert, Button } from '@mantine/core';
import { IconEyeOff } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCan } from '../auth/user';
import { curl } from '../shared/curl';
import { Section } from '../shared/section';
import { Snippet } from '../shared/snippet';

/** Sits on the page, since a stray click or key would close a dialog and lose the token. */
export function NewToken({ created, onDone }: { created: NewApiToken; onDone: () => void }): ReactNode {
  const { name, scope, token } = created;
  const writes = useCan()('operator') && scope !== 'read';
  return (
    <Section
      title={`New token “${name}”`}
      action={
        <Button variant="default" size="xs" onClick={onDone}>
          Done
        </Button>
      }
    >
      <Alert color="yellow" icon={<IconEyeOff />} py="xs">
        Copy the token now. It is not shown again.
      </Alert>
      <Snippet label="Token">{token}</Snippet>
      {scope !== 'ingest' && (
        <Snippet label="Read the latest values">{curl('api/v1/datapoints/latest', token)}</Snippet>
      )}
      {writes && (
        <Snippet label="Send line protocol, which creates the channel example.temperature">
          {curl('write', token, 'example temperature=21.5')}
        </Snippet>
      )}
      {writes && (
        <Snippet label="Send a value to a channel, whose page gives the id">
          {curl('api/v1/datapoints', token, { event_public_id: 'CHANNEL_ID', value: 21.5 })}
        </Snippet>
      )}
    </Section>
  );
}
