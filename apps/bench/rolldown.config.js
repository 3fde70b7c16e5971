import { defineConfig } from 'rolldown';
import cli from '../cli/rolldown.config.js';

// Outside dist, which is published.
export default defineConfig({
  ...cli,
  input: 'apps/bench/src/main.ts',
  output: { ...cli.output, dir: 'node_modules/.cache/bench' },
});
