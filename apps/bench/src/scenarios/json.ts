import type { Scenario } from '../support/bench';
import { fullLoadSeconds, influxRate } from '../support/full-load';
import { CHANNELS, createChannels, load, type Sink } from '../support/load';
import { atLeast, compared } from '../support/report';
import { isoTime, Walks } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

export const json: Scenario = async (bench) => {
  const influx = await bench.shared(influxRate);
  const [lab, walks] = [await Labwatch.start(bench), new Walks(CHANNELS)];
  await createChannels(lab, walks);
  const ids = await lab.eventIds();
  const batches: Sink = {
    format: {
      time: isoTime,
      record: (channel, value, time) => `{"event_public_id":"${ids[channel]}","value":${value},"timestamp":"${time}"}`,
      body: (records) => `{"datapoints":[${records.join()}]}`,
    },
    write: (body) => lab.http.send('POST', '/api/v1/datapoints/batch', body, 'application/json'),
    count: () => lab.count(),
  };
  const rate = await load(batches, walks, { seconds: fullLoadSeconds(bench), perRequest: 500 });
  const baseline = { ...influx, name: 'InfluxDB, line protocol' };
  return [compared('JSON batches of 500', rate, 'samples/s', baseline, atLeast(0.4))];
};
