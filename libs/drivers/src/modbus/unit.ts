import type ModbusRTU from 'modbus-serial';
import { type Block, describeBlock } from './blocks';
import type { Bus } from './bus';
import { garbage, UnitFault } from './faults';
import { TABLES } from './register';

const READS = {
  holding: 'readHoldingRegisters',
  input: 'readInputRegisters',
  coil: 'readCoils',
  discrete: 'readDiscreteInputs',
} as const;

/** Any device answers a read of this, if only with an exception. */
export const PROBE: Block = { table: 'holding', address: 0, count: 1, registers: [] };

/** One device on a bus. Bits are given and taken as 0 and 1. */
export class Unit {
  constructor(
    private readonly bus: Bus,
    private readonly options: { unit: number; timeoutMs: number; signal: AbortSignal },
  ) {}

  read(block: Block): Promise<number[]> {
    const { table, address, count } = block;
    return this.request('read', block, async (client) => {
      const { data } = await client[READS[table]](address, count);
      if (data.length < count) throw garbage();
      return data.slice(0, count).map(Number);
    });
  }

  /** A reply repeats the request's address, and its value or length. One that differs confirms nothing. */
  write(block: Block, words: number[], alwaysMultiple: boolean): Promise<void> {
    const { address } = block;
    const { bits } = TABLES[block.table];
    const single = words.length === 1 && !alwaysMultiple;
    return this.request('write', block, async (client) => {
      const send = {
        single: () => (bits ? client.writeCoil(address, words[0] === 1) : client.writeRegister(address, words[0])),
        multiple: () => (bits ? client.writeCoils(address, words.map(Boolean)) : client.writeRegisters(address, words)),
      };
      const reply = await (single ? send.single() : send.multiple());
      const echoed = 'state' in reply ? Number(reply.state) : 'value' in reply ? reply.value : reply.length;
      if (reply.address !== address || echoed !== (single ? words[0] : words.length)) throw garbage();
    });
  }

  private async request<Result>(
    verb: string,
    block: Block,
    send: (client: ModbusRTU) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await this.bus.request({ ...this.options, send });
    } catch (error) {
      if (!(error instanceof UnitFault)) throw error;
      const message = `Cannot ${verb} ${describeBlock(block)} of unit ${this.options.unit}: ${error.message}`;
      throw new UnitFault(message, error.exception);
    }
  }
}
