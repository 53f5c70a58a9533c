import { actionButton, actionColumn, optional } from '../lib/action.js';
import { badge, dim, figures, fill, h, panel } from '../lib/dom.js';
import { count, sum } from '../lib/format.js';
import { anchor, go, link } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const ON_REQUEST = [optional('contact', 'If the member asked: its registered contact'), optional('reference', 'and the reference of the written request')];

function barButtons(name, fixed, status) {
  const button = (label, verb, effect, more) => actionButton(label, { verb, title: `${label} ${name}`, effect, fixed, ...more });
  return [
    status === 'active'
      ? button('Suspend', 'suspend-member', 'Cancels all its orders and rejects new ones. It stays connected (R 2.10).', { isGrave: true })
      : button('Reinstate', 'reinstate', 'Lets it log on and trade again. Its cancelled orders do not come back.', { inputs: ON_REQUEST }),
    status !== 'killed' && button('Kill', 'kill', 'Cuts its connections, cancels all its orders and keeps it out until it is reinstated (§2.5).',
      { inputs: ON_REQUEST, isGrave: true }),
  ];
}

export function members(scope, chosen) {
  let [firms, logins, byMember] = [null, null, new Map()];
  const own = it => byMember.get(it.member) ?? [];
  const firmTable = new Table([
    column('Member', 110, it => it.member, code => anchor('members', code)),
    column('Name', null, it => it.name),
    column('Status', 104, it => it.status, status => badge(status)),
    column('Flow', 96, it => it.flow, dim),
    column('Contacts', 190, it => it.contacts, dim),
    number('Connected', 90, it => sum(own(it), each => each.connected), (connected, it) => `${connected} of ${own(it).length}`),
    number('Open orders', 100, it => sum(own(it), each => each.open_orders), count),
    number('Requests/s', 96, it => sum(own(it), each => each.requests_per_second), count),
    number('Order limit €', 110, it => it.consideration_limit, count),
    actionColumn(140, it => barButtons(`member ${it.member}`, { member: it.member }, it.status)),
  ], { key: it => it.member, open: it => go('members', it.member), tone: it => it.member === chosen && 'chosen', text: it => [it.member, it.name, it.status, it.lei] });
  const loginTable = new Table([
    column('Session', 130, it => it.session),
    column('Member', 110, it => it.member, code => anchor('members', code)),
    column('Protocol', 90, it => it.protocol, dim),
    column('Status', 140, it => (it.member_status === 'active' ? it.status : it.member_status),
      (status, it) => badge(status, status === it.status ? status : `member ${status}`)),
    column('Link', 110, it => (it.connected == null ? 'unknown' : it.connected ? 'connected' : 'offline'), state => badge(state)),
    column('Node', null, it => it.node, dim),
    number('Throttled', 90, it => it.throttled, throttled => throttled && badge('throttled')),
    number('Open orders', 100, it => it.open_orders, count),
    number('Requests/s', 96, it => it.requests_per_second, count),
    number('Limit/s', 110, it => it.max_messages_per_second, count),
    actionColumn(140, it => barButtons(`session ${it.session}`, { session: it.session }, it.status)),
  ], { key: it => it.session });

  const totals = h('div.figures');
  function draw() {
    if (!firms || !logins) return;
    byMember = Map.groupBy(logins, it => it.member);
    const [barred, throttled] = [sum(firms, it => it.status !== 'active'), sum(logins, it => Boolean(it.throttled))];
    fill(totals, figures([
      ['Members', count(firms.length)],
      ['Killed or suspended', count(barred), barred ? 'sell' : ''],
      ['Sessions connected', `${count(sum(logins, it => it.connected))} of ${count(logins.length)}`],
      ['Sessions throttled', count(throttled), throttled ? 'warn' : ''],
      ['Open orders', count(sum(logins, it => it.open_orders))],
      ['Requests a second', count(sum(logins, it => it.requests_per_second))],
    ]));
    firmTable.set(firms);
    loginTable.set(chosen ? own({ member: chosen }) : logins);
  }

  scope.poll('admin/members', 2_000, answer => ((firms = answer), draw()));
  scope.poll('admin/sessions', 1_000, answer => ((logins = answer), draw()));
  return [
    totals,
    panel('Members', firmTable.element, firmTable.filter('Filter by code, name, LEI or status  (f)')),
    panel(chosen ? `Sessions of ${chosen}` : 'Sessions', loginTable.element, chosen && h('a', { href: link('members') }, 'Show all')),
  ];
}
