import { Alert, Button, Text } from '@mantine/core';
import { IconEyeOff } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { quoted } from '../shared/curl';
import { Section } from '../shared/section';
import { Snippet } from '../shared/snippet';

export interface Enrolling {
  public_id: string;
  name: string;
  token: string;
}

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** Sits on the page, since a stray click or key would close a dialog and lose the token. */
export function Enrolment({ agent, onDone }: { agent: Enrolling; onDone: () => void }): ReactNode {
  const server = new URL('.', document.baseURI);
  return (
    <Section
      title={`Start “${agent.name}”`}
      action={
        <Button variant="default" size="xs" onClick={onDone}>
          Done
        </Button>
      }
    >
      <Alert color="yellow" icon={<IconEyeOff />} py="xs">
        Copy the line now. Its token is not shown again.
      </Alert>
      <Snippet label="Run this on the computer beside the hardware, with Labwatch installed">
        {`LABWATCH_TOKEN=${agent.token} labwatch agent --server ${quoted(server.href.replace(/\/$/, ''))}`}
      </Snippet>
      {LOOPBACK.test(server.hostname) && (
        <Text size="sm" c="dimmed">
          Only this computer can reach {server.hostname}. For another, start the server with HOST=0.0.0.0 and put its
          network address in the line.
        </Text>
      )}
    </Section>
  );
}
