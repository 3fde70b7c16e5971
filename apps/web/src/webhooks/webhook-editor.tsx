import { listAll } from '@labwatch/client';
import type { Webhook, WebhookPreset } from '@labwatch/contracts';
import { Checkbox, MultiSelect, SimpleGrid, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { getRouteApi, useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../shared/api';
import { optionsOf } from '../shared/choices';
import { Loaded } from '../shared/loaded';
import { PageHeader } from '../shared/page-header';
import { Section } from '../shared/section';
import { changedFields, fieldError, ServerForm, useServerForm } from '../shared/server-form';
import type { ServerFormState } from '../shared/server-form';
import { DestinationFields } from './destination-fields';
import { draftOf, newDraft, requestOf } from './draft';
import type { Draft } from './draft';
import { EVENT_TYPES, titleOf } from './labels';
import { MessageFields } from './message-fields';
import { usePresets } from './queries';
import { SecurityFields } from './security-fields';

const newRoute = getRouteApi('/app/webhooks/new');
const editRoute = getRouteApi('/app/webhooks/$id/edit');

export function NewWebhookPage(): ReactNode {
  const { event } = newRoute.useSearch();
  return (
    <Loaded query={usePresets()}>
      {(presets) => <Editor presets={presets} initial={newDraft(event && [event])} />}
    </Loaded>
  );
}

export function EditWebhookPage(): ReactNode {
  const { id } = editRoute.useParams();
  // Never from the cache: the form starts from the first copy it gets.
  const query = useQuery({
    queryKey: ['webhooks', id, 'edit'],
    queryFn: () => Promise.all([api.webhooks.get(id), api.webhooks.presets()]),
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {([stored, presets]) => <Editor key={id} stored={stored} presets={presets} initial={draftOf(stored, presets)} />}
    </Loaded>
  );
}

interface Props {
  stored?: Webhook;
  presets: WebhookPreset[];
  initial: Draft;
}

function Editor({ stored, presets, initial }: Props): ReactNode {
  const navigate = useNavigate();
  const presetOf = (draft: Draft): WebhookPreset | undefined => presets.find(({ id }) => id === draft.preset);
  const [opened] = useState(() => requestOf(initial, presetOf(initial)));
  const show = (id?: string): void => void navigate(id ? { to: '/webhooks/$id', params: { id } } : { to: '/webhooks' });

  const form = useServerForm({
    initialValues: initial,
    async submit(draft) {
      const names = draft.headers.map(({ name }) => name.trim().toLowerCase());
      const twice = names.findIndex((name, index) => name !== '' && names.indexOf(name) < index);
      if (twice >= 0) throw fieldError(`headers.${twice}.name`, 'This header is already listed');
      const request = requestOf(draft, presetOf(draft));
      if (!stored) return (await api.webhooks.create(request)).public_id;
      await api.webhooks.update(stored.public_id, changedFields(opened, request));
      return stored.public_id;
    },
    conflictField: 'url',
    onDone: show,
  });
  const draft = form.state.values;

  return (
    <>
      <PageHeader title={stored ? `Edit “${titleOf(stored)}”` : 'New webhook'} />
      <ServerForm form={form} submitLabel={stored ? 'Save' : 'Create webhook'} onCancel={() => show(stored?.public_id)}>
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <DestinationFields form={form} presets={presets} stored={stored} />
          <NoticeFields form={form} />
        </SimpleGrid>
        <MessageFields form={form} preset={presetOf(draft)} />
        {draft.preset !== 'email' && <SecurityFields form={form} hasSecret={stored?.has_secret ?? false} />}
      </ServerForm>
    </>
  );
}

function NoticeFields({ form: { field, state } }: { form: ServerFormState<Draft> }): ReactNode {
  const { data: rules } = useQuery({ queryKey: ['rules', 'all'], queryFn: () => listAll(api.rules.list) });
  const chosen = state.values.rule_public_ids;
  const known = (rules ?? []).map(({ public_id, name }) => ({ value: public_id, label: name }));
  const missing = chosen
    .filter((id) => !known.some(({ value }) => value === id))
    .map((value) => ({ value, label: rules ? 'Deleted rule' : 'Loading…' }));
  return (
    <Section title="Notices">
      <Stack>
        <Checkbox.Group
          label="Event types"
          description="Every rule sends the alarm types. “Threshold exceeded” comes from rules whose action is a webhook."
          {...field('events')}
        >
          <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="xs" my="xs">
            {optionsOf(EVENT_TYPES).map((option) => (
              <Checkbox key={option.value} {...option} />
            ))}
          </SimpleGrid>
        </Checkbox.Group>
        <MultiSelect
          label="Only from these rules"
          description="Notices that no rule causes are sent all the same."
          placeholder={chosen.length === 0 ? 'Every rule' : undefined}
          data={[...known, ...missing]}
          searchable
          hidePickedOptions
          limit={100}
          nothingFoundMessage="No such rule"
          {...field('rule_public_ids')}
        />
      </Stack>
    </Section>
  );
}
