import type { ConnectionTest, ProbeRequest } from '@labwatch/contracts';
import { useEffect, useEffectEvent, useState } from 'react';
import { api } from '../shared/api';

const PAUSE_MS = 1500;
/** A form that is left open must not keep a device busy. */
const MAX_ROUNDS = 40;

interface LiveTest {
  result?: ConnectionTest;
  running: boolean;
  start: (request: ProbeRequest) => void;
  stop: () => void;
}

/** A slow sensor speaks in few rounds, so its last value stays. */
const withEarlierValues = (result: ConnectionTest, earlier?: ConnectionTest): ConnectionTest =>
  result.error
    ? result
    : {
        ...result,
        channels: result.channels.map((channel) => ({
          ...channel,
          value: channel.value ?? earlier?.channels.find(({ id }) => id === channel.id)?.value ?? null,
        })),
      };

/** Repeats a connection test until it fails or is stopped. */
export function useLiveTest(onError: (error: unknown) => void): LiveTest {
  const [request, setRequest] = useState<ProbeRequest>();
  const [result, setResult] = useState<ConnectionTest>();
  const report = useEffectEvent(onError);

  useEffect(() => {
    if (!request) return;
    let wanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const round = (count: number): void =>
      void api.plugins.test(request).then(
        (next) => {
          if (!wanted) return;
          setResult((earlier) => withEarlierValues(next, earlier));
          if (next.error || count === MAX_ROUNDS) setRequest(undefined);
          else timer = setTimeout(round, PAUSE_MS, count + 1);
        },
        (error: unknown) => {
          if (!wanted) return;
          setRequest(undefined);
          setResult(undefined);
          report(error);
        },
      );
    round(1);
    return (): void => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [request]);

  return {
    result,
    running: request !== undefined,
    start(next): void {
      setResult(undefined);
      setRequest(next);
    },
    stop: (): void => setRequest(undefined),
  };
}
