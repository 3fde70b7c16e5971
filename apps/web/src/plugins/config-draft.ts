import { fieldError } from '../shared/server-form';
import type { Field, Fields, Variant } from './config-schema';

/**
 * A config while it is edited. It has the config's shape, so that the server's error paths fit it, but with text
 * in place of numbers, choices and JSON. An optional group that is left out is undefined.
 */
export type Draft = unknown;

export const entriesOf = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : {};

export const variantOf = ({ tag, variants }: Extract<Field, { kind: 'union' }>, value: unknown): Variant =>
  variants.find((variant) => variant.value === entriesOf(value)[tag]) ?? variants[0];

/** Whether the user may leave the field out. */
export const isOptional = (field: Field): boolean => field.nullable || (!field.required && field.default === undefined);

/** Keys that the schema does not know are kept. */
const mapFields = (
  fields: Fields,
  value: unknown,
  map: (field: Field, value: unknown, key: string) => unknown,
): object => ({
  ...entriesOf(value),
  ...Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, map(field, entriesOf(value)[key], key)])),
});

export function toDraft(field: Field, stored: unknown): Draft {
  const value = (stored === undefined ? field.default : stored) ?? undefined;
  switch (field.kind) {
    case 'group':
      return value === undefined && isOptional(field) ? undefined : mapFields(field.fields, value, toDraft);
    case 'union': {
      if (value === undefined && isOptional(field)) return undefined;
      const variant = variantOf(field, value);
      return { ...mapFields(variant.fields, value, toDraft), [field.tag]: variant.value };
    }
    case 'list':
      return Array.isArray(value) ? value.map((item) => toDraft(field.item, item)) : [];
    case 'boolean':
      return value ?? (field.required ? false : undefined);
    case 'secret':
      // Null asks the server to remove the stored one, and an empty field to keep it.
      return stored === null || typeof stored === 'string' ? stored : '';
    case 'text':
      return typeof value === 'string' ? value : '';
    default:
      return value === undefined ? '' : JSON.stringify(value, null, field.kind === 'json' ? 2 : 0);
  }
}

/** Gives undefined for what is left out, so that the driver's default applies. */
export function fromDraft(field: Field, draft: Draft, path: string): unknown {
  if (draft === undefined || draft === '') return field.nullable && field.kind !== 'secret' ? null : undefined;
  const read = (inner: Field, value: Draft, key: string | number): unknown => fromDraft(inner, value, `${path}.${key}`);
  switch (field.kind) {
    case 'group':
      return mapFields(field.fields, draft, read);
    case 'union':
      return mapFields(variantOf(field, draft).fields, draft, read);
    case 'list': {
      const items = (draft as Draft[]).map((item, index) => read(field.item, item, index));
      return items.length === 0 && !field.required && field.default === undefined ? undefined : items;
    }
    case 'number':
      return Number(draft);
    case 'choice':
    case 'json':
      try {
        return JSON.parse(draft as string);
      } catch {
        throw fieldError(path, 'Must be JSON');
      }
    default:
      return draft;
  }
}
