import { z } from 'zod';

/** PostgreSQL can store neither NUL nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export const isStorable = (value: string): boolean => !UNSTORABLE.test(value);

export const text = (min: number, max: number): z.ZodString =>
  z
    .string()
    .min(min, min === 1 ? 'Must not be empty' : `Must have at least ${min} characters`)
    .max(max, `Must have at most ${max} characters`)
    .refine(isStorable, 'Must be valid Unicode text without NUL characters');

export const name = (max = 255): z.ZodString =>
  text(1, max).refine((value) => value === '' || value.trim() !== '', 'Must not be blank');

/** Ids are opaque: one that is malformed is merely unknown, and gives 404. */
export const Id = z.string().max(255);

/** A time in a reply: RFC 3339 in UTC. */
export const Time = z.string().meta({ format: 'date-time' });

export const jsonText = (max: number): z.ZodString =>
  text(0, max).refine((value) => value === '' || isJson(value), 'Must be a string that holds JSON');

function isJson(value: string): boolean {
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}

export const PageQuery = z.object({
  page: z.coerce.number().int().min(1).max(1e9).default(1),
  page_size: z.coerce.number().int().min(1).max(100).default(25),
});
export type PageQuery = z.infer<typeof PageQuery>;

export const ListQuery = PageQuery.extend({
  q: text(0, 255).optional().describe('Keeps the items whose name contains this text'),
});
export type ListQuery = z.infer<typeof ListQuery>;

export interface Page<Item> {
  page: number;
  page_size: number;
  total: number;
  data: Item[];
}

export const pageOf = <Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> =>
  z.object({ page: z.int(), page_size: z.int(), total: z.int(), data: z.array(item) });

export const Status = z.object({ status: z.literal('success'), message: z.string() }).meta({ id: 'Status' });
export type Status = z.infer<typeof Status>;

export const Created = Status.extend({ public_id: Id }).meta({ id: 'Created' });
export type Created = z.infer<typeof Created>;

export const FieldError = z.object({ path: z.string(), message: z.string() });
export type FieldError = z.infer<typeof FieldError>;

export const Problem = z.object({ detail: z.string(), errors: z.array(FieldError).optional() }).meta({ id: 'Problem' });
export type Problem = z.infer<typeof Problem>;
