import { Argument, program } from 'commander';
import { ONLY_BY_NAME, SCENARIOS } from './scenarios';
import { Bench, type Options } from './support/bench';
import { describeMachine, formatTable, type Figure } from './support/report';

async function run(names: string[], options: Options): Promise<void> {
  const whole = new Bench(options);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => void whole.close().finally(() => process.exit(1)));
  }
  const figures: Figure[] = [];
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    if (names.length > 0 ? !names.includes(name) : ONLY_BY_NAME.includes(name)) continue;
    console.error(`[${process.uptime().toFixed(0)} s] ${name}`);
    const bench = whole.part();
    try {
      figures.push(...(await scenario(bench)));
    } catch (error) {
      console.error(error);
      figures.push({ name, value: 'failed' });
      process.exitCode = 1;
    }
    await bench.close();
  }
  await whole.close();
  if (names.length === 0) console.error(`Left out, and run only by name: ${ONLY_BY_NAME.join(', ')}`);
  console.log(`\n${describeMachine(options)}\n\n${formatTable(figures)}`);
}

await program
  .name('npm run bench --')
  .addArgument(
    new Argument('[scenario...]', `if none is named, all but ${ONLY_BY_NAME.join(', ')}`).choices(
      Object.keys(SCENARIOS),
    ),
  )
  .option('--quick', 'shorter loads and less data', false)
  .option('--profile', 'write a CPU profile of each Labwatch server to this folder', false)
  .action(run)
  .parseAsync();
