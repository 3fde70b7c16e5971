import type { Candidate } from '@labwatch/plugin-sdk';
import { blockOf, describeBlock } from './blocks';
import { Bus } from './bus';
import type { ModbusConfig } from './config';
import { isRefusal, UnitFault } from './faults';
import { PROBE, Unit } from './unit';

const LAST_UNIT = 247;
/** Most ids are silent, so each gets only this share of the timeout. */
const TIMEOUT_SHARE = 0.1;

/** Asks each unit id for one value. It starts at the configured id, so a scan that ran out of time can be continued. */
export async function discoverUnits(config: ModbusConfig, signal: AbortSignal): Promise<Candidate[]> {
  const block = config.registers.length > 0 ? blockOf(config.registers[0]) : PROBE;
  const first = config.unit_id >= 1 && config.unit_id <= LAST_UNIT ? config.unit_id : 1;
  const found: Candidate[] = [];
  const bus = Bus.join(config.connection);
  try {
    for (let step = 0; step < LAST_UNIT && !signal.aborted; step++) {
      const unit = ((first - 1 + step) % LAST_UNIT) + 1;
      const timeoutMs = step === 0 ? config.timeout_ms : Math.ceil(config.timeout_ms * TIMEOUT_SHARE);
      const add = (detail: string): unknown => found.push({ label: `Unit ${unit}`, detail, patch: { unit_id: unit } });
      try {
        const words = await new Unit(bus, { unit, timeoutMs, signal }).read(block);
        add(`Gives ${words.join(', ')} for ${describeBlock(block)}`);
      } catch (error) {
        // A line that fails part of the way through does not undo what was found.
        if (!(error instanceof UnitFault) && (signal.aborted || found.length > 0)) break;
        if (!(error instanceof UnitFault)) throw error;
        if (isRefusal(error)) add(`Replies, but refuses to give ${describeBlock(block)}`);
      }
    }
  } finally {
    await bus.leave();
  }
  return found.length < LAST_UNIT ? found : [{ ...found[0], detail: 'The device replies to every unit id' }];
}
