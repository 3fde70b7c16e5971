import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..', '..', '..');
export const BIN = join(ROOT, 'bin', 'labwatch.js');
