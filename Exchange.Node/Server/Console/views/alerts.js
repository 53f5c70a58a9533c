import { badge, dim, h, panel } from '../lib/dom.js';
import { count, dateTime, words } from '../lib/format.js';
import { column, number, Table } from '../lib/table.js';

const alertTable = empty => new Table([
  column('Severity', 96, it => it.severity, (severity, it) => badge(it.active ? severity : '', severity)),
  column('Kind', 160, it => it.kind, words),
  column('Subject', 170, it => it.subject, subject => h('span.strong', subject)),
  column('What happened', null, it => it.text),
  number('Count', 70, it => it.count, count),
  column('First', 152, it => it.first, time => dim(dateTime(time))),
  column('Last', 152, it => it.last, dateTime),
], { key: it => `${it.kind} ${it.subject} ${it.first}`, wraps: true, empty });

export function alerts(scope) {
  const [active, past] = [alertTable('All is quiet.'), alertTable('None.')];
  scope.poll('admin/alerts', 2_000, all => {
    active.set(all.filter(it => it.active).sort((a, b) => (b.severity === 'critical') - (a.severity === 'critical')));
    past.set(all.filter(it => !it.active));
  });
  return [panel('Active alerts', active.element), panel('Earlier', past.element)];
}
