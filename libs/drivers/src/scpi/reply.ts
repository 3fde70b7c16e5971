import { DECIMAL } from '../wire/text';

/** SCPI writes infinity as 9.9E37 and "not a number" as 9.91E37. Meters use them for an overload or an open input. */
const OVERFLOW = 9.9e37;
const NUMBER_WITH_UNIT = new RegExp(String.raw`^(${DECIMAL})(?!e$) ?[a-z%°Ω/]{0,6}$`, 'i');
const WORDS = new Map([
  ['ON', 1],
  ['OFF', 0],
  ['NAN', NaN],
  ['INF', NaN],
  ['NINF', NaN],
]);

/** The values in a reply: NaN where the instrument has none to give, and undefined for what is not a value at all. */
export function parseReply(reply: string): (number | undefined)[] {
  return reply.split(/[,;]/).map((field) => {
    const text = field.trim().replace(/^"(.*)"$/, '$1');
    const number = NUMBER_WITH_UNIT.exec(text)?.[1];
    if (number === undefined) return WORDS.get(text.toUpperCase());
    return Math.abs(Number(number)) >= OVERFLOW ? NaN : Number(number);
  });
}

/** An identity starts with the maker's name, where a reading or an entry of the error queue starts with a number. */
export const isIdentity = (reply: string): boolean => /[a-z]{2}/i.test(reply) && parseReply(reply)[0] === undefined;
