import { pause, withTimeout } from '@labwatch/plugin-sdk';
import { type Line, openLine } from '../wire/line';
import { lineSplitter, MAX_LINE_BYTES, quote } from '../wire/text';
import { type ScpiConfig, TERMINATORS } from './config';
import { isIdentity, parseReply } from './reply';

interface Waiter {
  accepts: (reply: string) => boolean;
  resolve: (reply: string) => void;
  reject: (error: Error) => void;
}

/**
 * A conversation with an instrument. Replies say nothing of the query that they answer, so once one is missing or
 * comes unasked the conversation is over, and a new one starts by getting back in step.
 */
export class Instrument {
  private line?: Line;
  private waiter?: Waiter;
  private fault?: Error;
  private identity?: string;
  private inStep = false;

  constructor(
    private readonly config: ScpiConfig,
    private readonly onFault: (error: Error) => void,
  ) {}

  async open(signal: AbortSignal): Promise<void> {
    const { connection, timeout_ms, identify, setup } = this.config;
    this.line = await openLine(connection, timeout_ms, {
      data: lineSplitter(
        (reply) => this.receive(reply),
        () => this.end(new Error(`The instrument sent over ${MAX_LINE_BYTES} bytes without ending the line.`)),
      ),
      broken: (error) => this.end(error),
    });
    // An instrument answers in order, so whatever it still owed an earlier conversation comes before its identity.
    if (identify) await this.identify();
    else if (connection.type === 'serial') await pause(timeout_ms, signal);
    this.inStep = true;
    for (const command of setup) await this.command(command);
  }

  async identify(): Promise<void> {
    this.identity = undefined;
    await this.query('*IDN?', (reply) => {
      // Noted at once, as a second copy may follow in the same chunk.
      if (isIdentity(reply)) this.identity = reply;
      return this.identity !== undefined;
    });
  }

  async query(query: string, accepts: Waiter['accepts'] = () => true): Promise<string> {
    const { timeout_ms } = this.config;
    void this.send(query);
    const reply = new Promise<string>((resolve, reject) => (this.waiter = { accepts, resolve, reject }));
    const advice = 'Check the cable, the connection settings, the terminator and the query.';
    try {
      return await withTimeout(reply, timeout_ms, `No valid reply to ${query} came within ${timeout_ms} ms. ${advice}`);
    } catch (error) {
      this.end(error as Error);
      throw error;
    }
  }

  async command(command: string): Promise<void> {
    const { confirm } = this.config;
    // Empties the error queue, so that an older entry is not blamed on this command.
    if (confirm === 'SYST:ERR?') await this.send('*CLS');
    await this.send(command);
    if (this.fault) throw this.fault;
    if (confirm === 'none') return;
    const reply = await this.query(confirm);
    if (parseReply(reply)[0] !== (confirm === '*OPC?' ? 1 : 0) && !/^"?no error/i.test(reply)) {
      throw new Error(`The instrument answered ${command} with ${reply.slice(0, 200)}.`);
    }
  }

  async close(): Promise<void> {
    this.fault ??= new Error('The connection is closed.');
    this.waiter?.reject(this.fault);
    await this.line?.close();
  }

  private send(message: string): Promise<void> | undefined {
    if (this.fault) throw this.fault;
    return this.line?.write(message + TERMINATORS[this.config.terminator]);
  }

  private receive(reply: string): void {
    // An earlier attempt to connect may have left its own *IDN? unanswered.
    if (reply === '' || reply === this.identity) return;
    const { waiter } = this;
    if (waiter?.accepts(reply)) {
      this.waiter = undefined;
      waiter.resolve(reply);
    } else if (this.inStep) {
      this.end(new Error(`The instrument sent ${quote(reply)} unasked. Turn off its echo, prompt or talk-only mode.`));
    }
  }

  private end(fault: Error): void {
    if (this.fault) return;
    this.fault = fault;
    this.waiter?.reject(fault);
    this.onFault(fault);
  }
}
