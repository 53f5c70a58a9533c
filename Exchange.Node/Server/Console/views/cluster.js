import { actionButton, actionColumn } from '../lib/action.js';
import { get } from '../lib/api.js';
import { badge, dim, panel } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

export function cluster(scope) {
  const spaced = list => dim(list.replaceAll(',', ', '));
  const nodes = new Table([
    column('Node', 220, it => it.node),
    column('Status', 130, it => it.status, status => badge(status)),
    column('Roles', null, it => it.roles, spaced),
    column('Also', 200, it => [it.oldest && 'oldest', it.supervisors && 'holds the supervisors'].filter(Boolean).join(', '), dim),
    number('Instruments', 104, it => it.instruments, count),
    number('Sessions', 90, it => it.sessions, count),
    number('Messages/s', 104, it => it.messages_per_second, count),
    actionColumn(80, ({ node }) => actionButton('Drain', {
      verb: 'drain', title: `Drain ${node}`, effect: 'It hands its work to the other nodes and exits.', fixed: { node }, isGrave: true,
      isStillPending: async () => (await get('admin/nodes')).some(it => it.node === node),
    })),
  ], { key: it => it.node });
  const placement = new Table([
    column('Symbol', 220, it => it.umtf, symbol => anchor('instrument', symbol)),
    column('Node', 220, it => it.node),
    column('Books in use', null, it => it.books, spaced),
    number('Messages/s', 104, it => it.messages_per_second, count),
  ], { key: it => `${it.id} ${it.node}`, text: it => [it.umtf, it.node], empty: 'No instrument is in use.' });

  scope.poll('admin/nodes', 2_000, answer => nodes.set(answer));
  scope.poll('admin/placement', 3_000, answer => placement.set(answer));
  return [panel('Nodes', nodes.element), panel('Placement, busiest first', placement.element, placement.filter('Filter by symbol or node  (f)'))];
}
