import { DatapointCreate, parseTime, type BatchOutcome } from '@labwatch/contracts';
import { describeErrors, fieldErrors } from '../platform/http/problems';
import type { Intake } from './intake';

export interface PointsOutcome extends BatchOutcome {
  /** The first point that broke the schema, as opposed to naming an event that takes no samples. */
  malformed: string | null;
}

type LoosePoint = Partial<Record<keyof DatapointCreate, unknown>> | null;

/** Adds the good points of a JSON batch, and names the others. */
export function addJsonPoints(intake: Intake, points: readonly unknown[]): PointsOutcome {
  const outcome: PointsOutcome = { accepted: 0, rejected: 0, errors: [], malformed: null };
  for (let index = 0; index < points.length; index++) {
    const reason = addPoint(intake, points[index] as LoosePoint);
    if (reason === null) {
      outcome.accepted++;
      continue;
    }
    // The schema words the refusal. Running it on every good point too would halve the rate.
    const issues = DatapointCreate.safeParse(points[index]).error?.issues;
    const fault = issues && describeErrors(fieldErrors(issues));
    if (fault) outcome.malformed ??= `datapoints.${index}: ${fault}`;
    outcome.errors.push({ index, reason: fault ?? reason });
    outcome.rejected++;
  }
  return outcome;
}

function addPoint(intake: Intake, point: LoosePoint): string | null {
  const { event_public_id: id, value, timestamp = null } = point ?? {};
  if (typeof id !== 'string' || typeof value !== 'number' || (timestamp !== null && typeof timestamp !== 'string')) {
    return 'The point is malformed.';
  }
  const event = intake.catalog.byId.get(id);
  if (!event) return `No event has the id ${JSON.stringify(id)}.`;
  return intake.add(event, timestamp === null ? null : parseTime(timestamp), value);
}
