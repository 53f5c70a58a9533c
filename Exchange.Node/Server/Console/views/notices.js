import { actionButton, input } from '../lib/action.js';
import { badge, dim, h, panel } from '../lib/dom.js';
import { dateTime } from '../lib/format.js';
import { column, number, Table } from '../lib/table.js';

const SHOWN = 200;

const publish = kind => actionButton(`Publish a ${kind} notice`, {
  verb: 'publish-notice', title: `Publish a ${kind} notice`, effect: 'Anybody can read it, and it cannot be changed or withdrawn.',
  fixed: { kind }, inputs: [input('subject', 'Public: its subject'), input('text', 'Public: its text')],
});

export function notices(scope) {
  const table = new Table([
    number('No.', 60, it => it.number),
    column('Time', 152, it => it.time, time => dim(dateTime(time))),
    column('Kind', 96, it => it.kind, kind => badge(kind)),
    column('Subject', 260, it => it.subject, subject => h('span.strong', subject)),
    column('Notice', null, it => it.text),
  ], { key: it => it.number, text: it => [it.kind, it.subject, it.text], wraps: true, empty: 'No notice has been published.' });
  scope.poll(`notices?limit=${SHOWN}`, 3_000, all => table.set(all));
  return [panel('Member and trading notices', table.element, dim(`The last ${SHOWN}`), publish('member'), publish('trading'), table.filter('Filter  (f)'))];
}
