// The layout's import rules. They are about where a file lies, so each import is first resolved to a workspace path.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';

const SERVER = 'apps/server/src';
const SERVER_PACKAGES = /^(@nestjs\/|(pg|typeorm)($|[/-]))/;

const isTest = (path) => /\.test\.tsx?$/.test(path);
const toPosix = (path) => path.replaceAll(sep, '/');
const projectOf = (path) => /^(apps|libs)\/[^/]+|^migrations/.exec(path)?.[0];

/** A folder of the server. The files directly in src/ put the features together and belong to none. */
const featureOf = (path) => new RegExp(`^${SERVER}/([^/]+)/`).exec(path)?.[1];

/** The workspace path that an import names, or undefined for a package. */
function resolveImport(file, specifier) {
  if (specifier.startsWith('@labwatch/')) return `libs/${specifier.split('/')[1]}/src/index`;
  return specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : undefined;
}

function crossing(file, specifier) {
  const from = projectOf(file);
  const target = resolveImport(file, specifier);
  if (!target) {
    const mayUseServerPackages = isTest(file) || !(from === 'apps/agent' || from?.startsWith('libs/'));
    return SERVER_PACKAGES.test(specifier) && !mayUseServerPackages ? 'serverPackage' : undefined;
  }
  const to = projectOf(target);
  if (!from || !to || to === from || from === 'apps/e2e') return undefined;
  if (isTest(file) && (target.startsWith('apps/e2e/src/support/') || to.startsWith('libs/'))) return undefined;
  if (to.startsWith('libs/')) return specifier.startsWith('.') ? 'libInternals' : undefined;
  if (from.startsWith('libs/')) return 'libImportsApp';
  if (from === 'apps/server' && to === 'migrations') return undefined;
  if (from === 'apps/cli' && target === `${to}/src/main`) return undefined;
  return 'appImportsApp';
}

const graphs = new Map();

/** Which features each feature imports. It is read again after a while, as an editor keeps ESLint running. */
function featureGraph(root) {
  const cached = graphs.get(root);
  if (cached && Date.now() < cached.expires) return cached.graph;
  const graph = new Map();
  for (const name of readdirSync(join(root, SERVER), { recursive: true })) {
    const file = `${SERVER}/${toPosix(name)}`;
    const feature = featureOf(file);
    if (!feature || !file.endsWith('.ts') || isTest(file)) continue;
    const { importedFiles } = ts.preProcessFile(readFileSync(join(root, file), 'utf8'));
    const imported = importedFiles.map(({ fileName }) => featureOf(resolveImport(file, fileName) ?? ''));
    graph.set(feature, [...(graph.get(feature) ?? []), ...imported.filter(Boolean)]);
  }
  graphs.set(root, { graph, expires: Date.now() + 10_000 });
  return graph;
}

/** The shortest chain of imports that leads from one feature to another. */
function route(graph, from, to) {
  const routes = new Map([[from, [from]]]);
  for (const [feature, steps] of routes) {
    for (const next of graph.get(feature) ?? []) if (!routes.has(next)) routes.set(next, [...steps, next]);
  }
  return routes.get(to);
}

export const boundaries = {
  meta: {
    type: 'problem',
    messages: {
      appImportsApp: "Apps do not import each other; move what they share to a lib. Only cli imports an app's main.",
      libImportsApp: 'A lib imports no app.',
      libInternals: 'Import a lib as @labwatch/<name>.',
      serverPackage: 'The agent and the libs never import Nest or touch the database.',
      featureCycle: 'This import closes a cycle between server features: {{cycle}}.',
    },
  },
  create(context) {
    const file = toPosix(relative(context.cwd, context.filename));
    const feature = isTest(file) ? undefined : featureOf(file);

    function check({ source: node }) {
      if (typeof node?.value !== 'string') return;
      const messageId = crossing(file, node.value);
      if (messageId) context.report({ node, messageId });

      const imported = featureOf(resolveImport(file, node.value) ?? '');
      const back = feature && imported && imported !== feature && route(featureGraph(context.cwd), imported, feature);
      if (back) context.report({ node, messageId: 'featureCycle', data: { cycle: [feature, ...back].join(' > ') } });
    }

    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': check };
  },
};
