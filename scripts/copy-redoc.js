// The server serves Redoc itself, as labs are often offline. Shipping this one file spares users its dependencies.
import { cpSync } from 'node:fs';

for (const name of ['redoc.standalone.js', 'redoc.standalone.js.LICENSE.txt']) {
  cpSync(`node_modules/redoc/bundles/${name}`, `dist/redoc/${name}`);
}
cpSync('node_modules/redoc/LICENSE', 'dist/redoc/LICENSE');
