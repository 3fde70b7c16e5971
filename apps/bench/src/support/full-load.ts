// The standard load, whose results and data several scenarios share.
import { influxDb } from '../systems/influxdb';
import { Labwatch } from '../systems/labwatch';
import type { Peer } from '../systems/system';
import type { Bench } from './bench';
import { CHANNELS, sustainedRate } from './load';
import { withPeakRss } from './measure';
import type { Baseline } from './report';
import { Walks } from './walks';

export const MEMORY_LIMIT_MB = 400;

export const fullLoadSeconds = (bench: Bench): number => bench.size(60, 6);

export function peerRate(bench: Bench, peer: Peer, seconds: number): Promise<Baseline> {
  return bench.briefly(async (part) => {
    const system = await peer.start(part);
    return { name: peer.name, amount: system && (await sustainedRate(system, new Walks(CHANNELS), seconds)) };
  });
}

export const influxRate = (bench: Bench): Promise<Baseline> => peerRate(bench, influxDb, fullLoadSeconds(bench));

/** A server that has taken the load. More samples must come from the same walks. */
export async function loadedLab(bench: Bench): Promise<{ lab: Labwatch; walks: Walks; rate: number; peakMb: number }> {
  const lab = await Labwatch.start(bench);
  const walks = new Walks(CHANNELS);
  const { result, peakMb } = await withPeakRss(lab.program.pid, () =>
    sustainedRate(lab, walks, fullLoadSeconds(bench)),
  );
  return { lab, walks, rate: result, peakMb };
}
