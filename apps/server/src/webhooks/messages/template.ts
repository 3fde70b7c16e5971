import type { Liquid } from 'liquidjs';
import type { BodyFormat } from '@labwatch/contracts';
import { messageOf } from '../../platform/database/database-errors';

const MAX_OUTPUT_LENGTH = 256 * 1024;
/** The first four read other files, and the others print without escaping. */
const REMOVED_TAGS = ['include', 'render', 'layout', 'block', 'echo', 'cycle', 'tablerow'];

export class TemplateFault extends Error {}

function plain(value: unknown): string {
  if (value == null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

const ESCAPES: Record<BodyFormat, (value: unknown) => string> = {
  // Without the quotes, so that a text can stand inside a longer one. Null stays, so that `"value": {{ value }}` holds.
  json: (value) => (typeof value === 'string' ? JSON.stringify(value).slice(1, -1) : (JSON.stringify(value) ?? '')),
  form: (value) => new URLSearchParams({ v: plain(value) }).toString().slice('v='.length),
  xml: (value) => plain(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`),
  text: plain,
};

const engines = new Map<BodyFormat, Liquid>();

async function engineFor(format: BodyFormat): Promise<Liquid> {
  const known = engines.get(format);
  if (known) return known;
  const { Liquid } = await import('liquidjs');
  const engine = new Liquid({
    templates: {},
    outputEscape: ESCAPES[format],
    strictFilters: true,
    ownPropertyOnly: true,
    timezoneOffset: 0,
    renderLimit: 500,
    memoryLimit: 1_000_000,
  });
  for (const tag of REMOVED_TAGS) delete engine.tags[tag];
  if (format === 'json')
    engine.registerFilter('json', { raw: true, handler: (value) => JSON.stringify(value ?? null) });
  engines.set(format, engine);
  return engine;
}

/** Renders Liquid with every value escaped for the format. Throws a TemplateFault that names the line. */
export async function renderTemplate(template: string, format: BodyFormat, variables: object): Promise<string> {
  const engine = await engineFor(format);
  let output: string;
  try {
    output = engine.parseAndRenderSync(template, variables) as string;
  } catch (error) {
    const [, cause, line] = /^(.*), line:(\d+), col:\d+$/s.exec(messageOf(error)) ?? [];
    throw new TemplateFault(
      line ? `The template fails on line ${line}: ${cause}` : `The template fails: ${messageOf(error)}`,
    );
  }
  if (output.length > MAX_OUTPUT_LENGTH)
    throw new TemplateFault(`The template gives over ${MAX_OUTPUT_LENGTH} characters`);
  if (format === 'json') checkJson(output);
  return output;
}

function checkJson(output: string): void {
  const fault = jsonFault(output);
  if (fault === null) return;
  // Not every message has a position. The line at fault is the first that makes the text wrong and not just unfinished.
  const lines = output.split('\n');
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBeginningOfJson(`${lines.slice(0, middle).join('\n')}\n`)) low = middle + 1;
    else high = middle;
  }
  throw new TemplateFault(`The template gives broken JSON on line ${low} of its output: ${fault}`);
}

function isBeginningOfJson(text: string): boolean {
  const fault = jsonFault(text);
  return fault === null || fault.includes('end of JSON') || Number(/at position (\d+)/.exec(fault)?.[1]) >= text.length;
}

function jsonFault(text: string): string | null {
  try {
    JSON.parse(text);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}
