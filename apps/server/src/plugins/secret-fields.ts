/** The keywords of JSON Schema that can lead to a secret. */
export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema | undefined>;
  const?: unknown;
  format?: string;
  writeOnly?: boolean;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema | boolean;
  prefixItems?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
  allOf?: Schema[];
}

type Container = Record<string, unknown>;

/** A place in a config where a secret belongs, whether or not it holds one. */
export interface SecretField {
  path: string[];
  parent: Container;
  key: string;
}

const MAX_DEPTH = 32;

export const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;

/** Finds the secret fields in the parts of a config that are present, and in the variants that it chose. */
export function secretFields(root: Schema, config: unknown): SecretField[] {
  /** A schema together with all that it refers to or offers as a choice for this value. */
  function expand(schema: Schema | boolean | undefined, value: unknown, seen = new Set<Schema>()): Schema[] {
    if (typeof schema !== 'object' || seen.has(schema)) return [];
    seen.add(schema);
    const { $ref, oneOf = [], anyOf = [], allOf = [], properties = {} } = schema;
    const isOtherVariant = ([key, field]: [string, Schema]): boolean =>
      'const' in field && isContainer(value) && key in value && value[key] !== field.const;
    if (Object.entries(properties).some(isOtherVariant)) return [];
    const target = $ref === '#' ? root : root.$defs?.[$ref?.replace('#/$defs/', '') ?? ''];
    return [schema, ...[target, ...oneOf, ...anyOf, ...allOf].flatMap((inner) => expand(inner, value, seen))];
  }

  function visit(schemas: Schema[], parent: unknown, above: string[]): SecretField[] {
    if (!isContainer(parent) || schemas.length === 0 || above.length > MAX_DEPTH) return [];
    const keys = new Set([
      ...Object.keys(parent),
      ...schemas.flatMap(({ properties = {} }) => Object.keys(properties)),
    ]);
    return [...keys].flatMap((key) => {
      const path = [...above, key];
      const inner = schemas.flatMap(({ properties, additionalProperties, prefixItems, items }) =>
        expand(
          Array.isArray(parent) ? (prefixItems?.[Number(key)] ?? items) : (properties?.[key] ?? additionalProperties),
          parent[key],
        ),
      );
      const isSecret = inner.some(({ writeOnly, format }) => writeOnly === true || format === 'password');
      return isSecret ? { path, parent, key } : visit(inner, parent[key], path);
    });
  }

  return visit(expand(root, config), config, []);
}
