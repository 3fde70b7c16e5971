import { join } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

// The project's own configuration. Type information is off because these files do not exist.
const eslint = new ESLint({
  cwd: join(import.meta.dirname, '..', '..'),
  overrideConfig: tseslint.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ['labwatch/boundaries', 'no-restricted-imports'].includes(ruleId),
});

test.each([
  ['apps/web/src/a.tsx', "import '../../server/src/main'", 'appImportsApp'],
  ['apps/server/src/a.ts', "await import('../../agent/src/main')", 'appImportsApp'],
  ['apps/server/src/a.ts', "import '../../e2e/src/support/database'", 'appImportsApp'],
  ['apps/cli/src/a.ts', "import '../../server/src/platform/config/config'", 'appImportsApp'],
  ['libs/client/src/a.ts', "export * from '../../../apps/agent/src/main'", 'libImportsApp'],
  ['apps/web/src/a.ts', "import '../../../libs/contracts/src/time'", 'libInternals'],
  ['apps/agent/src/a.ts', "import '@nestjs/common'", 'serverPackage'],
  ['apps/agent/src/a.ts', "import 'pg'", 'serverPackage'],
  ['libs/drivers/src/a.ts', "import 'typeorm'", 'serverPackage'],
  ['apps/server/src/platform/a.ts', "import '../users/users.service'", 'featureCycle'],
  ['apps/server/src/users/a.ts', "import { forwardRef } from '@nestjs/common'", 'importNameWithCustomMessage'],
  ['apps/cli/src/a.ts', "await import('../../server/src/main')", undefined],
  ['apps/agent/src/a.ts', "import '@labwatch/drivers'", undefined],
  ['apps/server/src/users/a.ts', "import '../platform/config/config'", undefined],
  ['apps/server/src/a.db.test.ts', "import '../../e2e/src/support/database'", undefined],
])('%s: %s gives %s', async (filePath, code, problem) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ messageId, message }) => messageId ?? message)).toEqual(problem ? [problem] : []);
});
