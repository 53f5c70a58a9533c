import { actionButton, actionColumn, input } from '../lib/action.js';
import { badge, dim, h, panel } from '../lib/dom.js';
import { count, price, second, sum } from '../lib/format.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';
import { COLLARS, halt, ownCollars, resetReference, resume } from '../lib/trading-actions.js';

const isStopped = it => it.status !== 'active';
const grouped = (instruments, name) => [...Map.groupBy(instruments, name)].map(([key, all]) => ({ key, all })).sort((a, b) => a.key.localeCompare(b.key));

/** The collars in force in a group, which differ where an instrument has its own. */
function range(all, key) {
  const values = [...new Set(all.map(it => it[key]))].sort((a, b) => a - b);
  return values.length > 1 ? `${values[0]}–${values.at(-1)}` : values[0];
}

export function controls(scope) {
  const instruments = new Table([
    column('Symbol', 76, it => it.umtf, symbol => anchor('instrument', symbol)),
    column('Name', null, it => it.description),
    column('Market', 64, it => it.mic, dim),
    column('Group', 90, it => it.group ?? it.mic, dim),
    column('Status', 104, it => it.status, status => badge(status)),
    number('Listed reference', 124, it => it.reference_price, value => price(value)),
    number('Collar %', 80, it => it.collar),
    number('Passive %', 84, it => it.passive_collar),
    actionColumn(270, ({ umtf: symbol, status }) => [resetReference({ symbol }), ownCollars({ symbol }), status === 'active' ? halt({ symbol }) : resume({ symbol })]),
  ], { key: it => it.id, text: it => [it.umtf, it.description, it.isin, it.mic, it.group, it.status] });
  const markets = new Table([
    column('Market', null, it => it.key),
    number('Listed', 60, it => it.all.length, count),
    number('Stopped', 72, it => sum(it.all, isStopped), stopped => h(`span.${stopped ? 'sell' : 'dim'}`, count(stopped))),
    actionColumn(130, ({ key: market, all }) => [all.some(isStopped) && resume({ market }), halt({ market })]),
  ], { key: it => it.key });
  const groups = new Table([
    column('Group', null, it => it.key),
    number('Collar %', 74, it => range(it.all, 'collar')),
    number('Passive %', 82, it => range(it.all, 'passive_collar')),
    actionColumn(56, ({ key: group }) => actionButton('Set', {
      verb: 'set-collars', title: `Set the collars of ${group}`, effect: 'For its instruments that have none of their own.', fixed: { group }, inputs: COLLARS,
    })),
  ], { key: it => it.key });
  const feeds = new Table(
    [column('Feed', null, it => it.feed), number('Quotes', 66, it => it.quotes, count), number('Heard', 76, it => Date.parse(it.last_heard), second)],
    { key: it => it.feed, empty: 'No feed is live.' });
  const rates = new Table([
    column('Currency', null, it => it.currency),
    number('Per euro', 76, it => it.per_euro, value => price(value, 4)),
    actionColumn(56, ({ currency }) => actionButton('Set', {
      verb: 'set-rate', title: `Set the rate of ${currency}`, effect: 'Limits in euros are converted at this rate.', fixed: { currency }, inputs: [input('per_euro', 'Units for one euro')],
    })),
  ], { key: it => it.currency });

  scope.poll('admin/instruments', 5_000, all => {
    instruments.set([...all.filter(isStopped), ...all.filter(it => !isStopped(it))]);
    markets.set(grouped(all, it => it.mic));
    groups.set(grouped(all, it => it.group ?? it.mic));
  });
  scope.poll('admin/status', 5_000, status => (feeds.set(status.feeds), rates.set(status.rates)));
  return [
    panel('Markets', markets.element, resume({ venue: 'on' }, 'Resume venue'), halt({ venue: 'on' }, 'Halt venue')),
    panel('Collar groups', groups.element),
    panel('Primary feeds', feeds.element),
    panel('Exchange rates', rates.element),
    panel('Instruments, stopped ones first', instruments.element, instruments.filter('Filter by symbol, name, market, group or status  (f)')),
  ];
}
