import { Group, Paper, Stack, Switch, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi, useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { Loaded } from '../shared/loaded';
import { requireNumbers } from '../shared/quantity-fields';
import { PageHeader } from '../shared/page-header';
import { changedFields, fieldError, ServerForm, useServerForm } from '../shared/server-form';
import { UnheardWarning } from '../webhooks/unheard-warning';
import { draftOf, newDraft, requestOf } from './draft';
import type { Draft } from './draft';
import { RulePreview } from './rule-preview';
import { RuleSentence } from './rule-sentence';

const newRoute = getRouteApi('/app/rules/new');
const editRoute = getRouteApi('/app/rules/$id');

export function NewRulePage(): ReactNode {
  return <RuleEditor title="New rule" initial={newDraft(newRoute.useSearch().channel)} />;
}

export function EditRulePage(): ReactNode {
  const { id } = editRoute.useParams();
  // Never from the cache: the form starts from the first copy it gets.
  const query = useQuery({ queryKey: ['rules', id], queryFn: () => api.rules.get(id), gcTime: 0 });
  return (
    <Loaded query={query}>{(rule) => <RuleEditor key={id} id={id} title={rule.name} initial={draftOf(rule)} />}</Loaded>
  );
}

interface Props {
  id?: string;
  title: string;
  initial: Draft;
}

function RuleEditor({ id, title, initial }: Props): ReactNode {
  const navigate = useNavigate();
  const leave = (): void => void navigate({ to: '/rules' });
  const [opened] = useState(() => requestOf(initial));
  const form = useServerForm({
    initialValues: initial,
    async submit(draft) {
      const rule = requestOf(draft);
      if (!rule.event_public_id) throw fieldError('event_public_id', 'Choose a channel');
      requireNumbers(rule);
      return id ? api.rules.update(id, changedFields(opened, rule)) : api.rules.create(rule);
    },
    conflictField: 'name',
    onDone: leave,
  });
  const draft = form.state.values;

  return (
    <>
      <PageHeader title={title} />
      <Stack>
        <Paper p="md">
          <ServerForm form={form} submitLabel={id ? 'Save' : 'Create rule'} onCancel={leave}>
            <Group align="flex-start">
              <TextInput
                label="Name"
                placeholder="Freezer too warm"
                required
                flex="0 1 420px"
                {...form.field('name')}
              />
              <Switch label="Enabled" mt={{ xs: 33 }} {...form.field('enabled', { type: 'checkbox' })} />
            </Group>
            <RuleSentence form={form} />
            {draft.action_type === 'webhook' && <UnheardWarning type={draft.webhook_event_type} ruleId={id} />}
          </ServerForm>
        </Paper>
        <RulePreview draft={draft} />
      </Stack>
    </>
  );
}
