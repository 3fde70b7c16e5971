import { type Candidate, defineDriver, type Readings } from '@labwatch/plugin-sdk';
import { MAX_CANDIDATES, nameMaker } from '../json/candidates';
import { numbersIn, picker, toNumber } from '../json/path';
import { channelOf, fromRaw } from '../wire/point';
import { HttpConfig } from './config';
import { fetchDocument } from './fetch-document';

export default defineDriver({
  id: 'http-json',
  name: 'HTTP JSON',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Polls a URL and records numbers from its JSON reply.',
  config: HttpConfig,
  channels: ({ inputs }) => inputs.map((input) => channelOf(input, false)),

  connect({ config, signal }) {
    const inputs = config.inputs.map((input) => ({ input, pick: picker(input.path) }));
    let problem: string | undefined;
    return {
      async read(): Promise<Readings> {
        const document = await fetchDocument(config, signal);
        problem = undefined;
        return Object.fromEntries(
          inputs.map(({ input, pick }) => {
            const sent = pick(document);
            const raw = toNumber(sent);
            if (raw === undefined && sent !== null)
              problem ??= `The reply holds no number for ${input.name} at "${input.path}".`;
            return [input.name, raw === undefined ? undefined : fromRaw(input, raw)];
          }),
        );
      },
      problem: (): string | undefined => problem,
    };
  },

  async discover(config, signal) {
    const newName = nameMaker(config.inputs);
    const found: Candidate[] = [];
    for (const { path, value } of numbersIn(await fetchDocument(config, signal))) {
      if (config.inputs.some((input) => input.path === path)) continue;
      found.push({
        label: path || 'The whole reply',
        detail: String(value),
        patch: { inputs: [{ name: newName(path), path }] },
      });
      if (found.length === MAX_CANDIDATES) break;
    }
    return found;
  },
});
