import { join } from 'node:path';
import { defineConfig } from 'rolldown';

const root = join(import.meta.dirname, '..', '..');

export default defineConfig({
  cwd: root,
  input: 'apps/cli/src/main.ts',
  platform: 'node',
  tsconfig: 'tsconfig.json',
  // Dependencies stay in node_modules; only the workspace's own code is bundled.
  external: (id, importer) => importer !== undefined && /^(?!@labwatch\/|@oxc-project\/)[@a-z]/.test(id),
  output: { dir: 'dist/cli', format: 'esm', cleanDir: true, keepNames: true, sourcemap: true },
});
