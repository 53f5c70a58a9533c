import { auctions } from '../instrument/auctions.js';
import { chart } from '../instrument/chart.js';
import { ladder } from '../instrument/ladder.js';
import { resting } from '../instrument/resting.js';
import { tape } from '../instrument/tape.js';
import { ticket } from '../instrument/ticket.js';
import { query, session } from '../lib/api.js';
import { badge, dim, figures, fill, h } from '../lib/dom.js';
import { change, compact, count, decimalsOf, price, signed, toneOf, words } from '../lib/format.js';
import { halt, ownCollars, resetReference, resume, suspend } from '../lib/trading-actions.js';
import { stateOf } from './market.js';

export function instrument(scope, symbol) {
  // Decimals only grow, so that the columns do not jump.
  let decimals = 2;
  const px = value => price(value, decimals);
  const [name, day, limits, buttons] = [h('div.name', h('h1', symbol)), h('div.day'), h('span.dim'), h('div.tools')];
  const order = session.hasTicket && ticket(scope, symbol, px);
  const [depth, trades, calls, prices, orders] = [ladder(px, order && order.prefill), tape(px), auctions(px), chart(px), resting(scope, symbol, px)];

  scope.poll(query('market/book', { symbol }), 200, book => {
    const { instrument: it, instrument: { statistics } } = book;
    decimals = Math.max(decimals, decimalsOf([...book.bids, ...book.offers].map(level => level.price)));
    fill(name, h('h1', it.umtf), badge(stateOf(it), words(stateOf(it))), h('span', it.description), dim(`${it.isin} · ${it.mic} · ${it.currency}`));
    fill(day, figures([
      ['Last', px(statistics.last)],
      ['vs open', signed(change(statistics)), toneOf(change(statistics))],
      ['Open', px(statistics.open)],
      ['Low', px(statistics.low)],
      ['High', px(statistics.high)],
      ['Volume', count(statistics.volume)],
      ['Turnover', statistics.trades ? compact(statistics.turnover) : null],
      ['Trades', count(statistics.trades)],
    ]));
    [depth, trades, calls, order].forEach(part => part && part.draw(book));
  });
  scope.poll(query('market/bars', { symbol }), 1_000, prices.draw);
  scope.poll(query('admin/instruments', { symbol }), 2_000, ([it]) => {
    const hours = it.open ? `${it.open.slice(0, 5)}–${it.close.slice(0, 5)}` : 'Closed today';
    fill(limits, `${hours} · collars ${it.collar ?? '–'}% and ${it.passive_collar ?? '–'}% · ${it.tick_name}`);
    fill(buttons, resetReference({ symbol }), ownCollars({ symbol }), it.status === 'active' ? [suspend({ symbol }), halt({ symbol })] : resume({ symbol }));
  });

  return [
    h('section.heading', name, buttons, day, limits),
    h('div.stack', prices.element, orders),
    h('div.stack', depth.element, calls.elements),
    h('div.stack', order && order.elements, trades.element),
  ];
}
