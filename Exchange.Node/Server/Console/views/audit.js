import { query } from '../lib/api.js';
import { badge, dim, fill, h, panel } from '../lib/dom.js';
import { count, dateTime } from '../lib/format.js';
import { anchor, go } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const SHOWN = 1_000;

export const actionTable = options => new Table([
  number('No.', 60, it => it.number, each => anchor('audit', each)),
  column('Time', 152, it => it.time, time => dim(dateTime(time))),
  column('Who', 110, it => it.who),
  column('Action', null, it => it.what, what => h('span.strong', what)),
  column('Reason', null, it => it.reason),
  column('State', 88, it => it.state, state => badge(state)),
  column('Outcome', null, it => it.summary.replace(/^\w+[:.] ?/, ''), dim),
], { key: it => it.number, open: it => go('audit', it.number), ...options });

export function audit(scope, chosen) {
  const table = actionTable({
    text: it => [it.number, it.who, it.what, it.reason, it.summary], tone: it => String(it.number) === chosen && 'chosen', empty: 'No operator has acted yet.',
  });
  scope.poll(query('admin/actions', { limit: SHOWN }), 3_000, actions => table.set(actions));
  return [
    chosen && detail(scope, chosen),
    panel('Operators’ actions', table.element, dim(`The last ${count(SHOWN)}, refused ones included`), table.filter('Filter by who, action, reason or outcome  (f)')),
  ];
}

function detail(scope, chosen) {
  const facts = h('dl');
  scope.poll(query('admin/actions', { number: chosen }), 3_000, ([it]) => fill(facts, Object.entries({
    Action: it.what, Who: it.who, Reason: it.reason, Outcome: it.summary, Asked: dateTime(it.time), Finished: dateTime(it.finished) ?? '–',
  }).map(([name, value]) => [h('dt', name), h('dd', value)])));
  return panel(`Action ${chosen}`, facts);
}
