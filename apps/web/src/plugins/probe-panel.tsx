import type { PluginInfo, ProbeRequest } from '@labwatch/contracts';
import { Button, Group, Loader, Text } from '@mantine/core';
import { hashKey, useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { CandidateList } from './candidate-list';
import { fromDraft, toDraft } from './config-draft';
import type { Draft } from './config-draft';
import { patched } from './config-patch';
import { fieldOf } from './config-schema';
import { ConnectionPreview } from './connection-preview';
import { useLiveTest } from './use-live-test';

interface Props {
  driver: PluginInfo;
  target: Pick<ProbeRequest, 'instance_public_id' | 'agent_public_id'>;
  draft: Draft;
  onChange: (draft: Draft) => void;
  onStart: () => void;
  onError: (error: unknown) => void;
}

/** Tries the form's config on the device before it is saved. */
export function ProbePanel({ driver, target, draft, onChange, onStart, onError }: Props): ReactNode {
  const offered = [driver.config_schema['x-probes']].flat();
  const field = fieldOf(driver.config_schema);
  const test = useLiveTest(onError);
  const discovery = useMutation({ mutationFn: (request: ProbeRequest) => api.plugins.discover(request), onError });
  // An edit ends the test rather than changing it, or a password would go to each half-typed host name.
  const [tested, setTested] = useState('');
  const isCurrent = tested === hashKey([target, draft]);
  if (test.running && !isCurrent) test.stop();

  const configOf = (from: Draft): unknown => fromDraft(field, from, 'config_json') ?? {};
  const requestOf = (from: Draft): ProbeRequest => ({
    ...target,
    plugin_id: driver.id,
    config_json: JSON.stringify(configOf(from)),
  });

  function attempt(action: () => void): void {
    onStart();
    try {
      action();
    } catch (error) {
      onError(error);
    }
  }

  function startTest(from: Draft): void {
    test.start(requestOf(from));
    setTested(hashKey([target, from]));
  }

  function apply(patch: object): Draft {
    const next = toDraft(field, patched(configOf(draft), patch));
    onChange(next);
    return next;
  }

  if (!offered.includes('test')) return null;
  return (
    <>
      <Group gap="sm">
        <Button variant="default" onClick={() => (test.running ? test.stop() : attempt(() => startTest(draft)))}>
          {test.running ? 'Stop the test' : 'Test connection'}
        </Button>
        {offered.includes('discover') && (
          <Button
            variant="default"
            disabled={discovery.isPending}
            onClick={() =>
              attempt(() => {
                test.stop();
                discovery.mutate(requestOf(draft));
              })
            }
          >
            Discover
          </Button>
        )}
        {(test.running || discovery.isPending) && <Loader size="xs" aria-hidden />}
        <Text size="xs" c="dimmed">
          {discovery.isPending ? 'Searching, for up to 30 s.' : 'Only reads. No output moves.'}
        </Text>
      </Group>
      {test.result && isCurrent && (
        <ConnectionPreview result={test.result} onPick={(patch) => attempt(() => startTest(apply(patch)))} />
      )}
      {discovery.data && (
        <CandidateList
          key={discovery.submittedAt}
          discovery={discovery.data}
          onAccept={(patch) => attempt(() => apply(patch))}
        />
      )}
    </>
  );
}
