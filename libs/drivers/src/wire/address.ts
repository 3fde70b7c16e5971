import { z } from 'zod';

export const tcpAddress = (port: number): z.ZodObject<{ host: z.ZodString; port: z.ZodDefault<z.ZodInt> }> =>
  z.object({
    host: z
      .string()
      .regex(/^[\w.:%-]{1,253}$/, 'Must be a host name or an IP address, with no scheme or spaces')
      .meta({ title: 'Host', description: 'Name or IP address, as the agent sees it' }),
    port: z.int().min(1).max(65_535).default(port).meta({ title: 'Port', description: 'TCP port' }),
  });

export const SerialAddress = z.object({
  path: z
    .string()
    .regex(/^\P{Cc}{1,255}$/u, 'Must be the path of a serial port')
    .meta({ title: 'Serial port', description: 'Such as /dev/ttyUSB0, /dev/serial/by-id/… or COM3' }),
  baud_rate: z
    .int()
    .min(50)
    .max(4_000_000)
    .default(9600)
    .meta({ title: 'Baud rate', description: 'As set on the device' }),
  data_bits: z.literal([7, 8]).default(8).meta({ title: 'Data bits', description: 'The 8 of "8N1"' }),
  parity: z.enum(['none', 'even', 'odd']).default('none').meta({ title: 'Parity', description: 'The N of "8N1"' }),
  stop_bits: z.literal([1, 2]).default(1).meta({ title: 'Stop bits', description: 'The 1 of "8N1"' }),
  rts_cts: z.boolean().default(false).meta({ title: 'RTS/CTS', description: 'Hardware flow control' }),
});
export type SerialAddress = z.output<typeof SerialAddress>;
export type TcpAddress = z.output<ReturnType<typeof tcpAddress>>;
export type Address = SerialAddress | TcpAddress;

export const CONNECTION = { title: 'Connection', description: 'How the agent reaches the device' };

/** The longest that one step may wait. It stays below the agent's own limit, so that the driver's message is shown. */
export const MAX_WAIT_MS = 4200;

export const replyTimeout = (ms: number): z.ZodDefault<z.ZodInt> =>
  z
    .int()
    .min(20)
    .max(MAX_WAIT_MS)
    .default(ms)
    .meta({ title: 'Timeout (ms)', description: 'How long to wait for each reply' });

export const nameOf = (address: Address): string =>
  'path' in address ? address.path : `${address.host}:${address.port}`;
