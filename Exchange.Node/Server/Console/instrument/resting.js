import { actionButton, actionColumn } from '../lib/action.js';
import { query } from '../lib/api.js';
import { dim, h, panel } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const EACH_SIDE = 100;
const BOOKS = { continuous: 'lit', aod: 'AoD', mac: 'MaC' };

/** The orders of all three books with their owners and hidden quantity, which the public never sees. */
export function resting(scope, symbol, px) {
  const table = new Table([
    column('Order', null, it => it.order, id => anchor('order', id)),
    column('Member', 82, it => it.member, code => anchor('members', code)),
    column('Book', 48, it => BOOKS[it.book], dim),
    column('Side', 44, it => it.side, side => h(`span.${side}`, side)),
    number('Price', 72, it => it.price, px),
    number('Open', 60, it => it.leaves, count),
    number('Shown', 60, it => it.shown, count),
    actionColumn(66, ({ order, member }) => actionButton('Delete', {
      verb: 'delete-order', title: `Delete order ${order}`, effect: `Cancels this order of ${member} in ${symbol} (R 7.9).`, fixed: { order }, isGrave: true,
    })),
  ], { key: it => it.order, text: it => [it.order, it.member, it.session, BOOKS[it.book], it.side], empty: 'No order is resting.' });
  scope.poll(query('admin/book', { symbol, limit: EACH_SIDE }), 1_000, orders => table.set(orders));
  return panel('Orders', table.element, dim(`The first ${EACH_SIDE} a side`), table.filter('Filter  (f)'));
}
