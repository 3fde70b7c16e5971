import { type Register, sizeOf, type Table, TABLES } from './register';

/** The most that one reply can carry. */
export const MAX_REGISTERS = 125;
const MAX_BITS = 2000;

/** A run of addresses that one request covers. */
export interface Block {
  table: Table;
  address: number;
  count: number;
  registers: Register[];
}

export const blockOf = (register: Register): Block => ({
  table: register.table,
  address: register.address,
  count: sizeOf(register),
  registers: [register],
});

/** Groups registers into few requests. A value is never split over two, as its halves could then be of different ages. */
export function planBlocks(registers: Register[], maxGap: number, maxRegisters: number): Block[] {
  const blocks: Block[] = [];
  for (const register of registers.toSorted((a, b) => a.table.localeCompare(b.table) || a.address - b.address)) {
    const last = blocks.at(-1);
    if (last?.table === register.table && register.address <= last.address + last.count + maxGap) {
      const count = Math.max(last.count, register.address + sizeOf(register) - last.address);
      if (count <= (TABLES[last.table].bits ? MAX_BITS : maxRegisters)) {
        last.count = count;
        last.registers.push(register);
        continue;
      }
    }
    blocks.push(blockOf(register));
  }
  return blocks;
}

/** Such as "holding registers 4 to 7 (Voltage, Current)". */
export function describeBlock({ table, address, count, registers }: Block): string {
  const { noun } = TABLES[table];
  const range = count === 1 ? `${noun} ${address}` : `${noun}s ${address} to ${address + count - 1}`;
  const names = registers.slice(0, 3).map(({ name }) => name);
  return names.length === 0 ? range : `${range} (${names.join(', ')}${registers.length > 3 ? ', …' : ''})`;
}
