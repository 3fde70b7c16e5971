import { type Candidate, defineDriver, type Readings } from '@labwatch/plugin-sdk';
import { numbersIn, picker } from '../json/path';
import { channelOf, idMaker, MAX_CANDIDATES, nameOf, valueOf } from '../json/point';
import { HttpConfig } from './config';
import { fetchDocument } from './fetch-document';

export default defineDriver({
  id: 'http-json',
  name: 'HTTP JSON',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Polls a URL and records numbers from its JSON reply.',
  config: HttpConfig,
  channels: ({ inputs }) => inputs.map((input) => channelOf(input, 'input')),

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
            const value = valueOf(input, sent);
            if (value === undefined && sent !== null)
              problem ??= `The reply holds no number for ${nameOf(input)} at "${input.path}".`;
            return [input.id, value];
          }),
        );
      },
      problem: (): string | undefined => problem,
    };
  },

  async discover(config, signal) {
    const newId = idMaker(config.inputs);
    const found: Candidate[] = [];
    for (const { path, value } of numbersIn(await fetchDocument(config, signal))) {
      if (config.inputs.some((input) => input.path === path)) continue;
      found.push({
        label: path || 'The whole reply',
        detail: String(value),
        patch: { inputs: [{ id: newId(path), path }] },
      });
      if (found.length === MAX_CANDIDATES) break;
    }
    return found;
  },
});
