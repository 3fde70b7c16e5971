import { Command, InvalidArgumentError, Option } from 'commander';
import envPaths from 'env-paths';

function mebibytes(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text))))
    throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

export const agentCommand = new Command('agent')
  .description('run drivers beside the hardware and send their readings to a server')
  .addOption(new Option('--server <url>', "the server's address").env('LABWATCH_URL').makeOptionMandatory())
  .addOption(new Option('--token <token>', "the agent's token").env('LABWATCH_TOKEN').makeOptionMandatory())
  .option(
    '--data-dir <folder>',
    'where the configuration is kept and readings wait',
    envPaths('labwatch-agent', { suffix: '' }).data,
  )
  .addOption(
    new Option('--spool-mb <size>', 'how many MiB of readings may wait (default: 1024)')
      .env('LABWATCH_SPOOL_MB')
      .argParser(mebibytes),
  )
  .action(async (options: { server: string; token: string; dataDir: string; spoolMb?: number }) => {
    const { runAgent } = await import('../../../agent/src/main');
    await runAgent(options);
  });
