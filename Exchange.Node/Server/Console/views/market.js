import { badge, dim, figures, fill, h, panel } from '../lib/dom.js';
import { change, compact, count, decimalsOf, price, rate, signed, spread, sum, toneOf, words } from '../lib/format.js';
import { anchor, go } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const isStopped = it => it.status === 'halted' || it.status === 'suspended';

/** A stop matters more than the phase of the market. */
export const stateOf = it => (isStopped(it) ? it.status : it.phase);

export function market(scope) {
  const priced = tone => (value, { bid, offer, statistics: day }) => h(`span.${tone}`, price(value, decimalsOf([bid, offer, day.last, day.high, day.low])));
  const table = new Table([
    column('Symbol', 76, it => it.umtf, symbol => anchor('instrument', symbol)),
    column('Name', null, it => it.description),
    column('Market', 64, it => it.mic, dim),
    column('Ccy', 46, it => it.currency, dim),
    column('State', 108, stateOf, state => badge(state, words(state))),
    number('Bid', 82, it => it.bid, priced('buy')),
    number('Offer', 82, it => it.offer, priced('sell')),
    number('Spread bp', 82, spread, rate),
    number('Last', 82, it => it.statistics.last, priced('strong')),
    number('vs open', 74, it => change(it.statistics), value => h(`span.${toneOf(value)}`, signed(value))),
    number('Low', 82, it => it.statistics.low, priced('')),
    number('High', 82, it => it.statistics.high, priced('')),
    number('Volume', 92, it => it.statistics.volume || null, count),
    number('Turnover', 76, it => Number(it.statistics.turnover) || null, compact),
    number('Trades', 68, it => it.statistics.trades || null, count),
  ], {
    key: it => it.id,
    open: it => go('instrument', it.umtf),
    text: it => [it.umtf, it.description, it.isin, it.mic, it.currency, stateOf(it)],
    empty: 'No instrument has been published today.',
  });

  const totals = h('div.figures');
  scope.poll('market/instruments', 1_000, ({ instruments }) => {
    const some = test => sum(instruments, test);
    fill(totals, figures([
      ['Instruments', count(instruments.length)],
      ['In continuous trading', count(some(it => stateOf(it) === 'continuous'))],
      ['In Market at Close', count(some(it => stateOf(it).startsWith('mac')))],
      ['Halted or suspended', count(some(isStopped)), some(isStopped) ? 'sell' : ''],
      ['Quoted on both sides', count(some(it => Boolean(it.bid && it.offer)))],
      ['Up / down on the open', `${count(some(it => change(it.statistics) > 0))} / ${count(some(it => change(it.statistics) < 0))}`],
      ['Trades', count(some(it => it.statistics.trades))],
      ['Shares traded', count(some(it => it.statistics.volume))],
    ]));
    table.set(instruments);
  });
  return [totals, panel('Instruments', table.element, table.filter('Filter by symbol, name, ISIN, market or state  (f)'))];
}
