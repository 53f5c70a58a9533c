import { fill, h, panel } from '../lib/dom.js';
import { count, rate, spread } from '../lib/format.js';

const DEPTH = 10;

/** Ten levels a side, with the spread always in the same place. With pick(side, level), a click on a level offers to trade with it. */
export function ladder(px, pick) {
  const rungs = side => Array.from({ length: DEPTH }, () => {
    const rung = h(`div.rung.${side}`, { onpointerdown: pick && (() => rung.level && pick(side === 'bid' ? 'sell' : 'buy', rung.level)) });
    return rung;
  });
  const [bids, offers, middle] = [rungs('bid'), rungs('offer'), h('div.middle')];
  const head = h('div.rung.head', ['Orders', 'Bid', 'Price', 'Offer', 'Orders'].map(title => h('span', title)));

  function draw(book) {
    const most = Math.max(...[...book.bids, ...book.offers].map(level => level.quantity));
    for (const [side, levels] of [[bids, book.bids], [offers, book.offers]]) {
      side.forEach((rung, index) => {
        const level = (rung.level = levels[index]);
        fill(rung, level && [
          h('span.orders', level.orders),
          h('span.size', { style: { '--share': `${Math.ceil((100 * level.quantity) / most)}%` } }, count(level.quantity)),
          h('span.price', px(level.price)),
        ]);
      });
    }
    const points = spread(book.instrument);
    fill(middle, points != null ? `Spread ${rate(points)} bp` : book.bids.length ? 'No offers' : book.offers.length ? 'No bids' : 'The book is empty');
  }

  const body = h(`div.ladder.${pick ? 'picks' : ''}`, head, offers.toReversed(), middle, bids);
  return { draw, element: panel('Depth', body, pick && h('span.dim', 'Click a level to trade with it')) };
}
