import {
  AGENT_REQUESTS,
  type FrameFromAgent,
  type RequestBody,
  type RequestKind,
  type RequestResult,
} from '@labwatch/contracts';
import { explain } from './messages';

/** What a handler throws reaches the server as a sentence. */
export type RequestHandlers = {
  [Kind in RequestKind]: (body: RequestBody<Kind>) => RequestResult<Kind> | Promise<RequestResult<Kind>>;
};

/** Carries out one request and gives the frame that answers it. Never rejects. */
export async function answer(
  handlers: RequestHandlers,
  { id, kind, body }: { id: number; kind: string; body: unknown },
): Promise<FrameFromAgent> {
  try {
    const known = Object.hasOwn(AGENT_REQUESTS, kind) && AGENT_REQUESTS[kind as RequestKind].body.safeParse(body);
    if (!known || !known.success) throw new Error(`The agent does not understand the request "${kind}". Update it.`);
    return { type: 'result', id, result: (await handlers[kind as RequestKind](known.data as never)) ?? null };
  } catch (error) {
    return { type: 'failure', id, reason: explain(error) };
  }
}
