import { type Alternative, type Connection, defineDriver, type Readings } from '@labwatch/plugin-sdk';
import { channelOf } from '../wire/point';
import { blockOf, planBlocks } from './blocks';
import { Bus } from './bus';
import { type Order, ORDERS } from './codec';
import { ModbusConfig } from './config';
import { discoverUnits } from './discover';
import { isRefusal } from './faults';
import { type Register, sizeOf, TABLES, valueOf, withLimits, wordsFor } from './register';
import { PROBE, Unit } from './unit';

function alternativesOf(register: Register, index: number, words: number[]): Alternative[] {
  // One register has no words to swap.
  const orders = words.length > 1 ? (Object.keys(ORDERS) as Order[]) : (['ABCD', 'BADC'] as const);
  return orders.flatMap((order) => {
    const value = valueOf({ ...register, order }, words);
    const label = `${order} (${ORDERS[order].label})`;
    return value === undefined ? [] : { label, value, patch: { registers: { [index]: { order } } } };
  });
}

export default defineDriver({
  id: 'modbus',
  name: 'Modbus',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'Registers and coils of a PLC, meter or controller, over Modbus TCP or RTU.',
  config: ModbusConfig,
  channels: ({ registers }) => registers.map((register) => channelOf(withLimits(register), register.output)),
  discover: discoverUnits,
  connect({ config, signal }): Connection {
    const { registers } = config;
    const blocks = planBlocks(registers, config.max_gap, config.max_registers);
    const bus = Bus.join(config.connection);
    const unit = new Unit(bus, { unit: config.unit_id, timeoutMs: config.timeout_ms, signal });
    const latest = new Map<Register, number[]>();
    let problem: string | undefined;
    return {
      async read(): Promise<Readings> {
        latest.clear();
        problem = undefined;
        // With nothing to read yet, "connected" must still mean that the unit replies.
        for (const block of blocks.length > 0 ? blocks : [PROBE]) {
          const words = await unit.read(block).catch((error: unknown) => {
            if (!isRefusal(error)) throw error;
            // One wrong address does not cost the other blocks their samples.
            if (block !== PROBE) problem ??= error.message;
          });
          if (!words) continue;
          for (const register of block.registers) {
            const start = register.address - block.address;
            latest.set(register, words.slice(start, start + sizeOf(register)));
          }
        }
        return Object.fromEntries([...latest].map(([register, words]) => [register.name, valueOf(register, words)]));
      },
      async write(channelId, value): Promise<void> {
        const register = registers.find(({ name, output }) => output && name === channelId);
        if (!register) throw new Error(`There is no output "${channelId}".`);
        await unit.write(blockOf(register), wordsFor(register, value), config.always_write_multiple);
      },
      problem: () => problem,
      alternatives: () =>
        Object.fromEntries(
          [...latest]
            .filter(([{ table }]) => !TABLES[table].bits)
            .map(([register, words]) => [register.name, alternativesOf(register, registers.indexOf(register), words)]),
        ),
      close: () => bus.leave(),
    };
  },
});
