import { defineConfig } from 'rolldown';

export default defineConfig({
  input: 'apps/bench/src/main.ts',
  platform: 'node',
  tsconfig: 'tsconfig.json',
  external: (id, importer) => importer !== undefined && /^(?!@labwatch\/|@oxc-project\/)[@a-z]/.test(id),
  // Outside dist, which is published.
  output: { dir: 'node_modules/.cache/bench', format: 'esm', cleanDir: true, sourcemap: true },
});
