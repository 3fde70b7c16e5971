import { z } from 'zod';
import { fromRaw, limitProblems, measureFields, pointName, type Problem, safeValueField, toRaw } from '../wire/point';
import { type DataType, decode, encode, type Order, ORDERS, TYPES } from './codec';

export const TABLES = {
  holding: { noun: 'holding register', bits: false, writable: true },
  input: { noun: 'input register', bits: false, writable: false },
  coil: { noun: 'coil', bits: true, writable: true },
  discrete: { noun: 'discrete input', bits: true, writable: false },
};
export type Table = keyof typeof TABLES;

export const Register = z
  .object({
    name: pointName,
    table: z
      .enum(Object.keys(TABLES) as Table[])
      .default('holding')
      .meta({ title: 'Table', description: 'Holding (4x), input (3x), coil (0x) or discrete input (1x)' }),
    address: z
      .int()
      .min(0)
      .max(65_535)
      .meta({ title: 'Address', description: 'Counted from 0: 40001 in a manual is holding 0' }),
    type: z
      .enum(Object.keys(TYPES) as DataType[])
      .default('uint16')
      .meta({ title: 'Data type', description: 'Not used for coils and discrete inputs' }),
    order: z
      .enum(Object.keys(ORDERS) as Order[])
      .default('ABCD')
      .meta({ title: 'Byte order', description: 'A connection test shows the value in each order' }),
    bit: z
      .int()
      .min(0)
      .max(31)
      .optional()
      .meta({ title: 'Bit', description: 'Reads one bit of a status word; 0 is the lowest' }),
    ...measureFields,
    output: z.boolean().default(false).meta({ title: 'Output', description: 'Lets commands write to it' }),
    safe_value: safeValueField,
  })
  .meta({ title: 'Register' });
export type Register = z.output<typeof Register>;

/** How many addresses it takes up. */
export const sizeOf = ({ table, type }: Register): number => (TABLES[table].bits ? 1 : TYPES[type].words);

/** On or off needs no limits from the user. */
export const withLimits = (register: Register): Register =>
  TABLES[register.table].bits || register.bit !== undefined
    ? { ...register, min: register.min ?? 0, max: register.max ?? 1 }
    : register;

export function* registerProblems(given: Register): Generator<Problem> {
  const register = withLimits(given);
  const { table, address, type, bit, output, safe_value } = register;
  const { noun, bits, writable } = TABLES[table];
  yield* limitProblems(register, output);
  if (address + sizeOf(register) > 65_536) yield ['address', `A ${type} here would end beyond the last address`];
  if (bit !== undefined && (bits || !TYPES[type].whole || bit >= 16 * TYPES[type].words)) {
    yield ['bit', `A ${bits ? noun : type} has no bit ${bit}`];
  }
  if (!output) return;
  if (!writable) yield ['output', `Modbus cannot write to ${noun}s`];
  if (bit !== undefined) yield ['output', 'One bit of a register cannot be written'];
  if (bits && safe_value !== undefined && ![0, 1].includes(toRaw(register, safe_value))) {
    yield ['safe_value', 'A coil is either 0 or 1'];
  }
  const { min, max } = bits ? { min: 0, max: 1 } : TYPES[type];
  for (const field of ['min', 'max'] as const) {
    const raw = toRaw(register, register[field] ?? NaN);
    if (raw < min || raw > max) yield [field, `Is ${raw} before scaling, which a ${bits ? noun : type} cannot hold`];
  }
}

/** `words` are the contents of its addresses. */
export function valueOf(register: Register, words: number[]): number | undefined {
  const { table, type, order, bit } = register;
  const raw = TABLES[table].bits ? words[0] : decode(words, type, order);
  if (bit === undefined) return fromRaw(register, raw);
  // The low 32 bits of a 64-bit value do not survive its conversion to a double.
  const low =
    TYPES[type].words < 4 ? raw : decode(ORDERS[order].swapWords ? words.slice(0, 2) : words.slice(2), 'uint32', order);
  return fromRaw(register, (low >>> bit) & 1);
}

/** What to write for a value within the limits. Rounding to a whole number never crosses a limit. */
export function wordsFor(register: Register, value: number): number[] {
  const { name, table, type, order, min = value, max = value } = register;
  const raw = toRaw(register, value);
  if (TABLES[table].bits) {
    if (raw === 0 || raw === 1) return [raw];
    throw new Error(`${name} is a coil, which is either on or off and cannot be set to ${value}.`);
  }
  if (!TYPES[type].whole) return encode(raw, type, order);
  const limits = [toRaw(register, min), toRaw(register, max)];
  const [lowest, highest] = [Math.ceil(Math.min(...limits)), Math.floor(Math.max(...limits))];
  if (lowest > highest) throw new Error(`${name} can hold no value between its limits. Check its scale.`);
  return encode(Math.min(highest, Math.max(lowest, Math.round(raw))), type, order);
}
