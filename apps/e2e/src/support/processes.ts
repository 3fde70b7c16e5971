import { readdirSync, readFileSync } from 'node:fs';

// Linux only: these read /proc.

export interface Process {
  pid: number;
  parent: number;
  name: string;
  /** Tells a process from a later one with the same pid. */
  started: string;
}

function inspect(pid: number): Process | undefined {
  try {
    const [, name, rest] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))!;
    const fields = rest.split(' ');
    // A zombie has ended; only a container without an init keeps it listed.
    return fields[0] === 'Z' ? undefined : { pid, name, parent: Number(fields[1]), started: fields[19] };
  } catch {
    return undefined;
  }
}

export function descendantsOf(pid: number): Process[] {
  const all = readdirSync('/proc').flatMap((entry) => (/^\d+$/.test(entry) && inspect(Number(entry))) || []);
  const below = (parent: number): Process[] =>
    all.filter((each) => each.parent === parent).flatMap((child) => [child, ...below(child.pid)]);
  return below(pid);
}

export function stillRunning(processes: Process[]): Process[] {
  return processes.filter(({ pid, started }) => inspect(pid)?.started === started);
}
