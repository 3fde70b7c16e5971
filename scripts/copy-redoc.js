// The server serves Redoc itself, as labs are often offline. Shipping this one file spares users its dependencies.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';

for (const name of ['redoc.standalone.js', 'redoc.standalone.js.LICENSE.txt']) {
  cpSync(`node_modules/redoc/bundles/${name}`, `dist/redoc/${name}`);
}
cpSync('node_modules/redoc/LICENSE', 'dist/redoc/LICENSE');

// Redoc asks its maker's host for a logo, and leaves the logo out when it does not load.
const bundle = 'dist/redoc/redoc.standalone.js';
writeFileSync(bundle, readFileSync(bundle, 'utf8').replaceAll('https://cdn.redoc.ly/redoc/logo-mini.svg', 'data:,'));
