import { expect, it } from 'vitest';
import { AlarmBook } from './alarm-book';

const CAUSE = {
  rule_id: 'r',
  rule_name: 'Hot',
  event_id: 'e',
  operator: 'gt',
  threshold: 50,
  threshold_high: null,
  severity: 'warning',
};

/** Each step opens a new book over what the earlier ones changed, as each transaction does. */
function run(steps) {
  const alarms = new Set();
  const told = steps.split(' ').flatMap((action, now) => {
    const book = new AlarmBook([...alarms], { byId: new Map() }, now);
    const newest = book.alarms.at(-1);
    if (action === 'raise') book.raise(CAUSE, now, 99);
    if (action === 'clear') book.clear('r', now, 1);
    if (action === 'fire') book.notify('sensor.threshold_exceeded', CAUSE, now, 99);
    if (action === 'ack') book.acknowledge(newest, 'operator');
    if (action === 'shelve') book.shelve(newest, 1000);
    if (action === 'unshelve') book.alarms.forEach((alarm) => book.shelve(alarm, null));
    book.changed.forEach((alarm) => alarms.add(alarm));
    return book.outgoing.map(({ type }) => type.split('.')[1]);
  });
  return [[...alarms].map(({ state }) => state).join(' '), told.join(' ')];
}

it.each([
  ['raise fire', 'active', 'raised threshold_exceeded'],
  ['raise ack ack', 'acknowledged', 'raised acknowledged'],
  ['raise clear', 'cleared', 'raised cleared'],
  ['raise ack clear', 'closed', 'raised acknowledged cleared'],
  ['raise clear ack', 'closed', 'raised cleared acknowledged'],
  ['raise clear raise', 'closed active', 'raised cleared raised'],
  ['raise shelve fire ack clear', 'closed', 'raised'],
  ['raise shelve unshelve', 'active', 'raised'],
  ['raise shelve clear unshelve', 'cleared', 'raised cleared'],
  ['raise shelve clear raise fire clear raise', 'closed closed active', 'raised'],
  ['raise shelve clear raise clear raise unshelve', 'closed closed active', 'raised cleared raised'],
])('"%s" leaves "%s" and tells "%s"', (steps, states, told) => {
  expect(run(steps)).toEqual([states, told]);
});
