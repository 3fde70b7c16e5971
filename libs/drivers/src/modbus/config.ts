import { z } from 'zod';
import { CONNECTION, replyTimeout, SerialAddress, tcpAddress } from '../wire/address';
import { pointList } from '../wire/point';
import { MAX_REGISTERS } from './blocks';
import { Register, registerProblems } from './register';

export const ModbusConfig = z
  .object({
    connection: z
      .discriminatedUnion('type', [
        tcpAddress(502)
          .extend({ type: z.literal('tcp') })
          .meta({ title: 'Modbus TCP' }),
        SerialAddress.extend({ type: z.literal('rtu') }).meta({ title: 'Modbus RTU on a serial port' }),
        tcpAddress(502)
          .extend({ type: z.literal('rtu_over_tcp') })
          .meta({ title: 'Modbus RTU through a serial server' }),
      ])
      .meta(CONNECTION),
    unit_id: z
      .int()
      .min(0)
      .max(255)
      .default(1)
      .meta({ title: 'Unit id', description: "The device's address. Discovery starts here" }),
    timeout_ms: replyTimeout(1000),
    registers: pointList(Register, registerProblems).meta({ title: 'Registers', description: 'One for each channel' }),
    max_gap: z
      .int()
      .min(0)
      .max(MAX_REGISTERS)
      .default(0)
      .meta({ title: 'Largest gap', description: 'Unused addresses that one read may span' }),
    max_registers: z
      .int()
      .min(1)
      .max(MAX_REGISTERS)
      .default(MAX_REGISTERS)
      .meta({ title: 'Registers per read', description: 'Lower it for a device that refuses long reads' }),
    always_write_multiple: z.boolean().default(false).meta({
      title: 'Always write with functions 15 and 16',
      description: 'For a device that lacks the single writes, functions 5 and 6',
    }),
  })
  .refine(({ connection, unit_id }) => connection.type === 'tcp' || unit_id !== 0, {
    path: ['unit_id'],
    message: 'On RTU, 0 is a broadcast: every device would obey a write, and none would reply',
  });
export type ModbusConfig = z.output<typeof ModbusConfig>;
