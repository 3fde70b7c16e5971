import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Command } from 'commander';

async function create(id: string): Promise<void> {
  const { DRIVER_ID, scaffold } = await import('@labwatch/plugin-package');
  if (!DRIVER_ID.test(id)) {
    throw new Error('The name must be lower-case letters, digits, "_" and "-", and begin with a letter.');
  }
  await mkdir(id).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EEXIST' ? new Error(`"${id}" already exists here. Choose another name.`) : error;
  });
  for (const [name, content] of Object.entries(scaffold(id))) await writeFile(join(id, name), content);
  process.stdout.write(`Created ${join(id, 'driver.js')} and its manifest, ${join(id, 'package.json')}.

  cd ${id}
  labwatch plugin check    # tests the driver, and moves its outputs
  npm pack                 # makes the file to upload on the Packages page
`);
}

function parseSettings(json: string): object {
  try {
    return JSON.parse(json) as object;
  } catch {
    throw new Error(`--config must be JSON, such as '{"host": "127.0.0.1"}'.`);
  }
}

async function check(folder: string, options: { config: string; driver?: string }): Promise<void> {
  const { codeIn, driverIssues, driversOf, ManifestError, parseManifest } = await import('@labwatch/plugin-package');
  const { checkConformance } = await import('@labwatch/plugin-sdk');
  const settings = parseSettings(options.config);
  const manifest = parseManifest(await readFile(join(folder, 'package.json'), 'utf8'));
  const issues = driverIssues(manifest);
  if (issues.length > 0) throw new ManifestError(issues);
  const drivers = driversOf(manifest, codeIn(resolve(folder))).filter(({ id }) => id === (options.driver ?? id));
  if (drivers.length === 0) throw new Error(`The package has no driver "${options.driver}".`);

  let report = '';
  for (const driver of drivers) {
    const problems = await checkConformance(driver, settings);
    if (problems.length > 0) process.exitCode = 1;
    report += [`${driver.id}: ${problems.length > 0 ? 'failed' : 'passed'}`, ...problems].join('\n  ') + '\n';
  }
  // A driver may have leaked a socket or a timer that would keep the process alive.
  process.stdout.write(report, () => process.exit());
}

const fail = ({ message }: Error): never => pluginCommand.error(message);

export const pluginCommand: Command = new Command('plugin').description('write a driver of your own');

pluginCommand
  .command('new')
  .description('make a folder with a working driver, ready for `npm pack`')
  .argument('<name>', "the driver's id, and the folder's name")
  .action((id: string) => create(id).catch(fail));

pluginCommand
  .command('check')
  .description('run the conformance suite on a package. It moves every output, so point it at a simulator')
  .argument('[folder]', "the package's folder", '.')
  .option('--config <json>', 'the config to connect with', '{}')
  .option('--driver <id>', 'check only this driver')
  .action((...[folder, options]: Parameters<typeof check>) => check(folder, options).catch(fail));
