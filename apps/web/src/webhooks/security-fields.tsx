import type { SignatureScheme } from '@labwatch/contracts';
import { Button, Checkbox, Group, Input, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { optionsOf } from '../shared/choices';
import { IconButton } from '../shared/icon-button';
import { Section } from '../shared/section';
import type { ServerFormState } from '../shared/server-form';
import type { Draft } from './draft';
import { SecretField } from './secret-field';

const SCHEMES: Record<SignatureScheme, string> = { timestamp: 'The timestamp and the body', body: 'The body alone' };

export function SecurityFields({ form, hasSecret }: { form: ServerFormState<Draft>; hasSecret: boolean }): ReactNode {
  const { field, state } = form;
  const { secret } = state.values;
  return (
    <Section title="Signature and headers">
      <SimpleGrid cols={{ base: 1, md: 2 }} spacing="xl" verticalSpacing="md">
        <Stack gap="sm">
          <SecretField
            label="Secret"
            description="Optional. Signs each request, so that the receiver can tell who sent it. It is never shown again."
            stored={hasSecret && secret !== null}
            disabled={secret === null}
            {...field('secret')}
            value={secret ?? ''}
          />
          {hasSecret && (
            <Checkbox
              label="Remove the stored secret"
              checked={secret === null}
              onChange={(event) => state.setFieldValue('secret', event.currentTarget.checked ? null : '')}
            />
          )}
          {(secret === '' ? hasSecret : secret !== null) && (
            <NativeSelect
              label="X-Webhook-Signature covers"
              description="The Standard Webhooks headers are sent either way."
              data={optionsOf(SCHEMES)}
              {...field('signature_scheme')}
            />
          )}
        </Stack>
        <Headers form={form} />
      </SimpleGrid>
    </Section>
  );
}

function Headers({ form: { field, state } }: { form: ServerFormState<Draft> }): ReactNode {
  return (
    <Input.Wrapper
      role="group"
      aria-label="Headers"
      label="Headers"
      labelElement="div"
      description="Sent with each request, such as a key. Their values are never shown again."
      error={state.errors.headers}
    >
      <Stack gap="xs" my={5} align="flex-start">
        {state.values.headers.map(({ stored }, index) => (
          <Group key={index} gap="xs" wrap="nowrap" align="flex-start" w="100%">
            <TextInput
              aria-label={`Name of header ${index + 1}`}
              placeholder="X-Api-Key"
              flex={2}
              readOnly={stored}
              autoComplete="off"
              {...field(`headers.${index}.name`)}
            />
            <SecretField
              aria-label={`Value of header ${index + 1}`}
              flex={3}
              stored={stored}
              {...field(`headers.${index}.value`)}
            />
            <IconButton
              icon={IconX}
              label={`Remove header ${index + 1}`}
              onClick={() => state.removeListItem('headers', index)}
            />
          </Group>
        ))}
        <Button
          variant="default"
          size="xs"
          leftSection={<IconPlus size={14} />}
          onClick={() => state.insertListItem('headers', { name: '', value: '', stored: false })}
        >
          Add a header
        </Button>
      </Stack>
    </Input.Wrapper>
  );
}
