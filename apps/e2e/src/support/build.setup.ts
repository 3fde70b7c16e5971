import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './paths';

export default function build(): void {
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'prepare.js')], { stdio: 'inherit' });
}
