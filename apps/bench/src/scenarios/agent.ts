import { fork } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AgentToken, Created, Datapoint, Page, PluginInstance, StreamFrame } from '@labwatch/contracts';
import type { Bench, Scenario } from '../support/bench';
import { elapsedMs, percentile, rssMb, verify, waitFor, withPeakRss } from '../support/measure';
import { Program } from '../support/program';
import { atLeast, atMost, figure, type Figure, under } from '../support/report';
import { SOURCE_CHANNELS, sourcePackage } from '../support/source-driver';
import { Labwatch } from '../systems/labwatch';

/** Above the target, so that the time to store the last samples does not decide the result. */
const OFFERED_PER_SECOND = 25_000;

/** A server with a remote agent that runs the source driver. */
interface Rig {
  lab: Labwatch;
  events: Record<string, string>;
  startAgent(): Promise<Program>;
}

const command = ({ lab, events }: Rig, output: string, value: number): Promise<unknown> =>
  lab.http.post('/api/v1/datapoints', { event_public_id: events[output], value });

async function stored({ lab, events }: Rig, channel: number): Promise<number> {
  return (await lab.http.get<Page<Datapoint>>('/api/v1/datapoints', { event_public_id: events[`in${channel}`] })).total;
}

async function untilStored(rig: Rig, samples: number): Promise<void> {
  await waitFor('the samples', async () => (await stored(rig, SOURCE_CHANNELS - 1)) >= samples / SOURCE_CHANNELS);
}

async function enrol(bench: Bench, lab: Labwatch): Promise<{ agentId: string; startAgent: Rig['startAgent'] }> {
  const { public_id, token } = await lab.http.post<AgentToken>('/api/v1/agents', { name: 'Bench' });
  const args = ['agent', '--server', lab.url, '--data-dir', await bench.folder()];
  const options = { env: { LABWATCH_TOKEN: token }, execArgv: [], silent: true };
  const startAgent = async (): Promise<Program> => {
    const agent = new Program(bench, fork(resolve('bin/labwatch.js'), args, options));
    await agent.until((output) => output.includes('Connected to'));
    return agent;
  };
  return { agentId: public_id, startAgent };
}

async function addInstance(lab: Labwatch, agentId: string, plugin_id: string, config: object): Promise<Rig['events']> {
  const body = { plugin_id, instance_name: plugin_id, agent_public_id: agentId, config_json: JSON.stringify(config) };
  const { public_id } = await lab.http.post<Created>('/api/v1/plugins', body);
  const read = (): Promise<PluginInstance> => lab.http.get(`/api/v1/plugins/${public_id}`);
  await waitFor(`the ${plugin_id} instance`, async () => (await read()).status === 'connected');
  const { channel_mappings } = await read();
  return Object.fromEntries(channel_mappings.map((each) => [each.channel_id, String(each.event_public_id)]));
}

async function uploadSource(bench: Bench, lab: Labwatch): Promise<void> {
  const form = new FormData();
  form.set('file', new Blob([new Uint8Array(await sourcePackage(bench))]), 'source.tgz');
  const encoded = new Response(form);
  const [body, type] = [Buffer.from(await encoded.arrayBuffer()), String(encoded.headers.get('content-type'))];
  await lab.http.send('POST', '/api/v1/plugins/packages/upload', body, type);
}

/** Fills the spool with the server stopped, and then drains it with a new agent, whose memory starts afresh. */
async function drain(rig: Rig, filler: Program, backlog: number, before: number): Promise<Figure[]> {
  await rig.lab.program.stop();
  process.kill(filler.pid, 'SIGUSR2');
  await filler.until((output) => output.includes(`Sent ${backlog}\n`));
  await filler.stop();
  await rig.lab.launch();

  const delays: number[] = [];
  let connectedAt = Infinity;
  const stream = await rig.lab.socket('/ws/datapoints/stream');
  stream.send(JSON.stringify({ type: 'subscribe', event_public_ids: [rig.events.beat] }));
  stream.on('message', (data: Buffer) => {
    const frame = JSON.parse(String(data)) as StreamFrame;
    if (frame.type !== 'datapoints_batch') return;
    for (const { value } of frame.datapoints) if (value > connectedAt) delays.push(Date.now() - value);
  });
  const agent = await rig.startAgent();
  connectedAt = Date.now();
  const firstHalf = await withPeakRss(agent.pid, () => untilStored(rig, before + backlog / 2));
  const secondHalf = await withPeakRss(agent.pid, () => untilStored(rig, before + backlog));
  const seconds = (Date.now() - connectedAt) / 1000;
  for (let channel = 0; channel < SOURCE_CHANNELS; channel++) {
    verify(`Samples of channel ${channel}`, await stored(rig, channel), (before + backlog) / SOURCE_CHANNELS);
  }
  return [
    figure(`Draining a backlog of ${backlog / 1e6} million`, backlog / seconds, 'samples/s'),
    figure('Peak memory of the agent, first half of the drain', firstHalf.peakMb, 'MB'),
    figure('Growth of that peak in the second half', secondHalf.peakMb - firstHalf.peakMb, 'MB', atMost(20)),
    figure('Delay of live samples during the drain, p99', percentile(delays, 99), 'ms', atMost(1000)),
  ];
}

export const agent: Scenario = async (bench) => {
  const lab = await Labwatch.start(bench);
  const { agentId, startAgent } = await enrol(bench, lab);
  const first = await startAgent();
  await addInstance(lab, agentId, 'system', {});
  await sleep(bench.size(5000, 2000));
  const idleMb = rssMb(first.pid);

  const [forwarded, backlog] = [OFFERED_PER_SECOND * bench.size(10, 3), bench.size(5e6, 3e6)];
  await uploadSource(bench, lab);
  const config = { poll_interval_ms: 50, rate: OFFERED_PER_SECOND, backlog };
  const rig = { lab, startAgent, events: await addInstance(lab, agentId, 'source', config) };

  const commandMs: number[] = [];
  while (commandMs.length < bench.size(300, 100)) {
    commandMs.push(await elapsedMs(() => command(rig, 'switch', commandMs.length)));
  }
  const forwardMs = await elapsedMs(() => command(rig, 'send', forwarded).then(() => untilStored(rig, forwarded)));
  return [
    figure('Memory of an idle agent', idleMb, 'MB', under(90)),
    figure('Command confirmed, p99', percentile(commandMs, 99), 'ms', atMost(100)),
    figure('Forwarded by an agent', (1000 * forwarded) / forwardMs, 'samples/s', atLeast(20_000)),
    ...(await drain(rig, first, backlog, forwarded)),
  ];
};
