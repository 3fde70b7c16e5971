import { Command, Option } from 'commander';

export const agentCommand = new Command('agent')
  .description('run drivers beside the hardware and send their readings to a server')
  .addOption(new Option('--server <url>', "the server's address").env('LABWATCH_URL').makeOptionMandatory())
  .addOption(new Option('--token <token>', "the agent's token").env('LABWATCH_TOKEN').makeOptionMandatory())
  .requiredOption('--data-dir <folder>', 'where readings wait while the server is away')
  .action(async (options: { server: string; token: string; dataDir: string }) => {
    const { runAgent } = await import('../../../agent/src/main');
    await runAgent(options);
  });
