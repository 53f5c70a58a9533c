import { dim, h, panel } from '../lib/dom.js';
import { count, second } from '../lib/format.js';
import { column, number, Table } from '../lib/table.js';
import { review } from '../lib/trading-actions.js';

const KINDS = { visible: 'lit', hidden: 'iceberg', 'auction-on-demand': 'AoD', 'market-at-close': 'MaC', 'large-in-scale': 'LIS', benchmark: 'cross' };

export function tape(px) {
  const isBroken = trade => trade.flags.includes('CANC');
  const table = new Table([
    column('Time', 78, trade => trade.time, time => dim(second(time))),
    number('Price', 66, trade => trade.price, px),
    number('Shares', 62, trade => trade.quantity, count),
    column('Kind', null, trade => KINDS[trade.kind] ?? trade.kind, (kind, trade) => [
      h(`span.${kind === 'lit' ? 'dim' : 'accent'}`, kind), h('small', ` ${trade.flags.join(' ')}`), h('span.on-hover', !isBroken(trade) && review(trade.id)),
    ]),
  ], { key: trade => trade.id, tone: trade => isBroken(trade) && 'struck', empty: 'No trade yet today.' });
  return { draw: book => table.set(book.trades), element: panel('Trades', table.element) };
}
