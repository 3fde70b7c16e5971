import { z } from 'zod';
import { AgentSentence, AgentSeries, AgentStatus, Assignment } from './agents';
import { AgentCommand, AgentCommandResult, AgentInterlock, AgentMoves } from './commands';
import { ConnectionTest, Discovery, DraftConfig } from './probes';
import { PackageRef } from './packages';

/** What the server can ask of an agent. Times in a body or a result are the server's. */
export const AGENT_REQUESTS = {
  /** Answered once the configuration that was sent before it is on the agent's disk. */
  settle: { body: z.null(), result: z.null() },
  command: { body: AgentCommand, result: AgentCommandResult },
  test: { body: DraftConfig, result: ConnectionTest },
  discover: { body: DraftConfig, result: Discovery },
} satisfies Record<string, { body: z.ZodType; result: z.ZodType }>;
export type RequestKind = keyof typeof AGENT_REQUESTS;
export type RequestBody<Kind extends RequestKind> = z.infer<(typeof AGENT_REQUESTS)[Kind]['body']>;
export type RequestResult<Kind extends RequestKind> = z.infer<(typeof AGENT_REQUESTS)[Kind]['result']>;

/** What an agent says unasked. A report made while the link is down is dropped. */
export const AGENT_REPORTS = {
  status: AgentStatus,
  moves: AgentMoves,
} satisfies Record<string, z.ZodType>;
export type ReportKind = keyof typeof AGENT_REPORTS;
export type ReportBody<Kind extends ReportKind> = z.infer<(typeof AGENT_REPORTS)[Kind]>;

/** All that an agent is to do. It keeps the last one on disk. Every field has a default, which means "nothing". */
export const AgentConfiguration = z.object({
  instances: z.array(Assignment).default([]),
  interlocks: z.array(AgentInterlock).default([]),
  packages: z.array(PackageRef).default([]),
});
export type AgentConfiguration = z.infer<typeof AgentConfiguration>;

export const FrameToAgent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('configure'), configuration: AgentConfiguration }),
  z.object({ type: z.literal('request'), id: z.int(), kind: z.string(), body: z.unknown() }),
  z.object({ type: z.literal('clock'), now: z.int() }),
  z.object({ type: z.literal('ack'), seq: z.int() }),
  z.object({ type: z.literal('nack'), seq: z.int(), reason: z.string() }),
]);
export type FrameToAgent = z.infer<typeof FrameToAgent>;

export const FrameFromAgent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('samples'), seq: z.int(), series: z.array(AgentSeries) }),
  z.object({ type: z.literal('clock') }),
  z.object({ type: z.literal('report'), kind: z.string(), body: z.unknown() }),
  z.object({ type: z.literal('result'), id: z.int(), result: z.unknown() }),
  z.object({ type: z.literal('failure'), id: z.int(), reason: AgentSentence }),
]);
export type FrameFromAgent = z.infer<typeof FrameFromAgent>;
