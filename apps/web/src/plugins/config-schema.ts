/** The keywords of JSON Schema that shape a form. The server checks the others. */
interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema | undefined>;
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  format?: string;
  writeOnly?: boolean;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema | boolean;
  prefixItems?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}

export type Fields = Record<string, Field>;

export interface Variant {
  /** The value of the union's tag that selects it. */
  value: unknown;
  label: string;
  fields: Fields;
}

type Shape =
  | { kind: 'text' | 'secret' | 'number' | 'boolean' | 'json' }
  | { kind: 'choice'; values: unknown[] }
  | { kind: 'group'; fields: Fields }
  | { kind: 'list'; item: Field }
  | { kind: 'union'; tag: string; variants: Variant[] };

export type Field = Shape & {
  title: string;
  description?: string;
  default?: unknown;
  /** The config must have the key. */
  required: boolean;
  nullable: boolean;
  format?: string;
};

/** Deeper parts are edited as JSON, which also ends a schema that refers to itself. */
const MAX_DEPTH = 6;

export const titleOf = (key: string): string => key.charAt(0).toUpperCase() + key.slice(1).replaceAll('_', ' ');

const valuesOf = (schema: Schema): unknown[] | undefined => ('const' in schema ? [schema.const] : schema.enum);

/** Reads a driver's config schema as a tree of inputs. What has no input of its own is edited as JSON. */
export function fieldOf(root: Schema): Field {
  function resolve({ $ref, ...own }: Schema): Schema {
    return { ...root.$defs?.[$ref?.replace('#/$defs/', '') ?? ''], ...own };
  }

  function read(source: Schema, key: string, required: boolean, depth: number): Field {
    const { oneOf, anyOf, ...own } = resolve(source);
    const all = (oneOf ?? anyOf ?? []).map(resolve);
    const options = all.filter(({ type }) => type !== 'null');
    const nullable = options.length < all.length || [own.type].flat().includes('null');
    if (options.length === 1) {
      const field = read({ ...options[0], ...own }, key, required, depth + 1);
      return { ...field, nullable: nullable || field.nullable };
    }
    const shape: Shape =
      depth > MAX_DEPTH ? { kind: 'json' } : options.length > 0 ? unionOf(options, depth) : shapeOf(own, depth);
    return {
      ...shape,
      title: own.title ?? titleOf(key),
      description: own.description,
      default: own.default,
      format: own.format,
      required,
      nullable,
    };
  }

  function fieldsOf({ properties = {}, required = [] }: Schema, depth: number, except?: string): Fields {
    return Object.fromEntries(
      Object.entries(properties)
        .filter(([key]) => key !== except)
        .map(([key, schema]) => [key, read(schema, key, required.includes(key), depth + 1)]),
    );
  }

  function shapeOf(schema: Schema, depth: number): Shape {
    const values = valuesOf(schema);
    if (values) return { kind: 'choice', values };
    const type = [schema.type]
      .flat()
      .filter((one) => one !== 'null')
      .join();
    if (type === 'string') return { kind: schema.format === 'password' || schema.writeOnly ? 'secret' : 'text' };
    if (type === 'number' || type === 'integer') return { kind: 'number' };
    if (type === 'boolean') return { kind: 'boolean' };
    if (schema.properties) return { kind: 'group', fields: fieldsOf(schema, depth) };
    if (typeof schema.items === 'object' && !schema.prefixItems) {
      return { kind: 'list', item: read(schema.items, 'item', true, depth + 1) };
    }
    return { kind: 'json' };
  }

  function unionOf(options: Schema[], depth: number): Shape {
    if (options.every(valuesOf)) return { kind: 'choice', values: options.flatMap((option) => valuesOf(option) ?? []) };
    const tagsOf = (option: Schema, key: string): unknown[] => valuesOf(resolve(option.properties?.[key] ?? {})) ?? [];
    const tag = Object.keys(options[0].properties ?? {}).find((key) => {
      const tags = options.map((option) => tagsOf(option, key));
      return tags.every(({ length }) => length > 0) && new Set(tags.flat()).size === tags.flat().length;
    });
    if (tag === undefined) return { kind: 'json' };
    const variants = options.flatMap((option) =>
      tagsOf(option, tag).map((value, _, { length }) => ({
        value,
        label: (length === 1 ? option.title : undefined) ?? String(value),
        fields: fieldsOf(option, depth, tag),
      })),
    );
    return { kind: 'union', tag, variants };
  }

  const field = read(root, '', true, 0);
  // The form's own title stands for the outermost group's.
  return field.kind === 'group' ? { ...field, title: '' } : { ...field, required: false };
}
