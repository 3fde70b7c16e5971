import { once } from 'node:events';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { type Address, nameOf, type SerialAddress, type TcpAddress } from './address';

/** An open socket or serial port. */
export interface Line {
  /** Resolves when the system has taken the data. A failure goes to `broken`. */
  write(data: Buffer | string): Promise<void>;
  close(): Promise<void>;
}

export interface LineListener {
  data(chunk: Buffer): void;
  /** May be called more than once, and also after `close`. */
  broken(error: Error): void;
}

const ADVICE: [symptom: RegExp, advice: string][] = [
  [/ECONNREFUSED/, 'The connection was refused. Check the port, and that no other program holds the device.'],
  [/ENOTFOUND|EAI_AGAIN/, 'The host name is not known.'],
  [/ABORT_ERR|ETIMEDOUT|E(HOST|NET)UNREACH/, 'The host does not answer. Check its address, power and cable.'],
  [/No such file|File not found/, 'There is no such port. Check the path, and that the device is plugged in.'],
  [/Permission denied/, "Permission was denied. On Linux, add the agent's user to the group dialout."],
  [/Cannot lock|busy|Access denied/, 'Another instance or program is using the port.'],
  [/Inappropriate ioctl/, 'It is not a serial port.'],
];

export async function openLine(address: Address, timeoutMs: number, listener: LineListener): Promise<Line> {
  const lost = (): void => listener.broken(new Error(`The connection to ${nameOf(address)} was lost.`));
  try {
    const { stream, close } = await ('path' in address ? openSerial(address) : openTcp(address, timeoutMs));
    stream.on('error', lost).on('close', lost);
    stream.on('data', (chunk: Buffer) => listener.data(chunk));
    let closing: Promise<void> | undefined;
    return {
      write: (data) => new Promise((resolve) => stream.write(data, (error) => resolve(error ? lost() : undefined))),
      close: () => (closing ??= close()),
    };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const advice = ADVICE.find(([symptom]) => symptom.test(`${code} ${message}`))?.[1] ?? message;
    throw new Error(`Cannot open ${nameOf(address)}. ${advice}`, { cause });
  }
}

interface Opened {
  stream: NodeJS.ReadWriteStream;
  close: () => Promise<void>;
}

async function openTcp({ host, port }: TcpAddress, timeoutMs: number): Promise<Opened> {
  const socket = connect({ host, port, noDelay: true });
  // Destroyed and not ended, as a peer that has vanished never completes a graceful close.
  const close = (): Promise<void> => Promise.resolve(void socket.destroy());
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(timeoutMs) });
    return { stream: socket, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function openSerial(address: SerialAddress): Promise<Opened> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({
    path: address.path,
    baudRate: address.baud_rate,
    dataBits: address.data_bits,
    parity: address.parity,
    stopBits: address.stop_bits,
    rtscts: address.rts_cts,
    autoOpen: false,
  });
  await promisify(port.open.bind(port))();
  // A port that was unplugged has closed itself, and says so with an error that is of no interest.
  return { stream: port, close: () => new Promise((resolve) => port.close(() => resolve())) };
}
