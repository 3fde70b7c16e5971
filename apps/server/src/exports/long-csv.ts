import { formatTime } from '@labwatch/contracts';
import type { SampleBatch } from '@labwatch/timeseries';
import { datapointId } from '../datapoints/datapoint-id';
import type { KnownEvent } from '../events/event-catalog';

const HEADER = 'timestamp,event_name,event_public_id,value,unit,datapoint_public_id\r\n';

/** An apostrophe keeps a spreadsheet from running text as a formula. Semicolons and tabs separate cells in some. */
export function textCell(text: string): string {
  const inert = /^\s*[=+\-@]./s.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The shortest text that reads back as the same float64. */
const numberCell = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

/** One row for each sample. */
export async function* longCsv(events: KnownEvent[], batches: AsyncIterable<SampleBatch>): AsyncGenerator<string> {
  const cells: { id: string; beforeValue: string; afterValue: string }[] = [];
  for (const { key, id, name, unit } of events) {
    cells[key] = { id, beforeValue: `,${textCell(name)},${id},`, afterValue: `,${textCell(unit)},` };
  }
  yield HEADER;
  for await (const { keys, times, values } of batches) {
    let rows = '';
    for (let i = 0; i < keys.length; i++) {
      const { id, beforeValue, afterValue } = cells[keys[i]];
      rows += `${formatTime(times[i])}${beforeValue}${numberCell(values[i])}${afterValue}${datapointId(id, times[i])}\r\n`;
    }
    yield rows;
  }
}
