// Installs and builds whatever is out of date, so that `npm start` and `npm test` work in a fresh clone.
// It runs before any dependency exists, and writes to stderr only because npm parses the stdout of `prepare`.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = [
  'apps',
  'libs',
  'migrations',
  'scripts',
  'nx.json',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
const NOT_BUILT = /^(bench|e2e|node_modules|\..*|.*\.test\.tsx?)$/;
const STAMP = 'dist/.stamp';

const read = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

function isInstalled() {
  return Object.entries(JSON.parse(read('package-lock.json')).packages).every(
    ([path, { version, optional }]) =>
      !path || optional || JSON.parse(read(join(path, 'package.json')) ?? '{}').version === version,
  );
}

function filesIn(path) {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (NOT_BUILT.test(name) ? [] : filesIn(join(path, name))));
}

/** Nx would also notice that nothing changed, but takes seconds to do so. */
function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesIn).filter(existsSync)) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

function npm(purpose, command) {
  console.error(`${purpose}...`);
  // A global install from a git URL passes these down, and they would send the build tools elsewhere.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location)$/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NODE_ENV: 'production', LABWATCH_PREPARING: 'true' };
  const { status, stdout, stderr } = spawnSync(`npm ${command}`, { shell: true, env, maxBuffer: Infinity });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n${purpose} failed.`);
  process.exit(1);
}

// The install below runs this script again, as its `prepare`.
if (!process.env.LABWATCH_PREPARING) {
  process.chdir(join(import.meta.dirname, '..'));
  if (!isInstalled()) npm('Installing dependencies', 'install --include=dev --no-save');
  const sources = fingerprint(SOURCES);
  if (read(STAMP) !== sources + fingerprint(['dist'])) {
    npm('Building Labwatch', 'run build');
    writeFileSync(STAMP, sources + fingerprint(['dist']));
  }
}
