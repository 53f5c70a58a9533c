import { actionButton, actionColumn, input } from '../lib/action.js';
import { dim, panel } from '../lib/dom.js';
import { count, price, second } from '../lib/format.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';
import { review } from '../lib/trading-actions.js';
import { actionTable } from './audit.js';

const RECENT_ACTIONS = 500;
const ABOUT_TRADES = /^(\w+-break|\w+-trade|break trade) /;

function decisions(it) {
  const what = `${count(it.quantity)} ${it.symbol} at ${price(it.price)}, bought by ${it.buyer} from ${it.seller}.`;
  const other = it.asked_by === it.buyer ? it.seller : it.buyer;
  const button = (label, verb, title, effect, more) =>
    actionButton(label, { verb, title: `${title} trade ${it.trade}`, effect: `${what} ${effect}`, fixed: { trade: it.trade }, ...more });
  const answer = { fixed: { trade: it.trade, member: other } };
  return [
    it.asked_by && [
      button('Consents', 'consent-break', 'Enter consent to break', `${other} agrees, which breaks the trade (R 7.14).`, { ...answer, isGrave: true }),
      button('Declines', 'decline-break', 'Enter refusal to break', `${other} refuses, which lets the trade stand (R 7.14).`, answer),
    ],
    button('Uphold', 'uphold-trade', 'Uphold', 'The review ends and the trade stands.'),
    button('Break', 'break-trade', 'Break', 'Both members and the market are told. This cannot be undone.', { isGrave: true }),
  ];
}

export function reviews(scope) {
  const member = code => anchor('members', code);
  const queue = new Table([
    number('Trade', 90, it => it.trade),
    column('Symbol', 80, it => it.symbol, symbol => anchor('instrument', symbol)),
    number('Shares', 84, it => it.quantity, count),
    number('Price', 90, it => it.price, value => price(value)),
    column('Buyer', null, it => it.buyer, member),
    column('Seller', null, it => it.seller, member),
    column('Asked by', null, it => it.asked_by, code => member(code) ?? dim('the venue')),
    column('Traded', 84, it => it.traded, second),
    column('Opened', 84, it => it.opened, second),
    actionColumn(290, decisions),
  ], { key: it => it.trade, empty: 'No trade is under review.' });
  const past = actionTable({ empty: `None among the last ${RECENT_ACTIONS} actions.` });
  const request = actionButton('Enter a member’s request', {
    verb: 'request-break', title: 'Enter a request to break a trade', effect: 'A party may ask within 30 minutes of the trade (R 7.12).',
    inputs: [input('trade', 'Trade id, as in FIX tag 880'), input('member', 'The member that asks')],
  });

  scope.poll('admin/reviews', 1_000, open => queue.set(open));
  scope.poll(`admin/actions?limit=${RECENT_ACTIONS}`, 5_000, actions => past.set(actions.filter(it => ABOUT_TRADES.test(it.what))));
  return [panel('Trades under review', queue.element, request, review()), panel('Recent requests and decisions', past.element)];
}
