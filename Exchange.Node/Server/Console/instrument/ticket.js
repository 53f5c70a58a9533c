import { newKey, post } from '../lib/api.js';
import { badge, dim, fill, h, panel } from '../lib/dom.js';
import { count, price, sum } from '../lib/format.js';
import { events } from '../lib/live.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const USUAL_SHARES = 100;

/** The best price may have gone by the time an order arrives. A limit this many levels deep still trades, and at the best that is there. */
const REACH = 3;

/** The demo's order ticket. Until a price is typed or picked, it follows the other side of the book, so that sending makes a trade. */
export function ticket(scope, symbol, px) {
  const box = (name, more) => h('input', { name, required: true, inputmode: 'decimal', autocomplete: 'off', ...more });
  const [shares, limit] = [box('quantity', { value: USUAL_SHARES }), box('price', { oninput: () => (follows = false) })];
  const duration = h('select', { name: 'duration' }, ['day', 'ioc', 'fok'].map(word => h('option', { value: word }, word === 'day' ? 'Day' : word.toUpperCase())));
  const sides = ['buy', 'sell'].map(word => h(`button.${word}`, { type: 'button', onclick: () => choose(word, true) }, word === 'buy' ? 'Buy' : 'Sell'));
  const [submit, result] = [h('button.primary'), h('div.result', { role: 'status' }, dim('Send this order to make your first trade.'))];
  const labelled = (text, control) => h('label', h('span', text), control);
  const form = h('form.ticket', { onsubmit: send }, h('div.sides', sides), labelled('Shares', shares), labelled('Limit', limit), labelled('Lasts', duration), submit, result);
  const who = dim('');
  let [side, follows, book, latest, key] = ['buy', true, null, null, newKey()];

  const table = new Table([
    column('Order', null, it => it.side, (word, it) => anchor('order', it.order, h(`span.${word}`, `${word} ${count(it.quantity)}`)) ?? `${word} ${count(it.quantity)}`),
    number('Limit', 70, it => it.price, px),
    number('Filled', 54, it => sum(it.fills, each => each.quantity), count),
    number('', 96, it => it.state, (state, it) => (state === 'resting' ? h('button.action', { onclick: () => cancel(it) }, 'Cancel') : badge(state))),
  ], { key: it => it.number, empty: 'You have sent no order in this instrument.' });

  scope.poll('demo/ticket', 500, ({ session, orders }) => {
    fill(who, `FIX session ${session}`);
    table.set(orders.filter(it => it.symbol === symbol));
    const order = orders.find(it => it.number === latest);
    if (order) tell(order);
  });

  function choose(word, isFollowing) {
    [side, follows, form.dataset.side] = [word, isFollowing, word];
    sides.forEach(button => (button.ariaPressed = String(button.classList.contains(word))));
    fill(submit, `${word === 'buy' ? 'Buy' : 'Sell'} ${symbol}`);
    follow();
  }

  function follow() {
    const level = book?.[side === 'buy' ? 'offers' : 'bids'].slice(0, REACH).at(-1);
    if (level && follows && document.activeElement !== limit) limit.value = px(level.price);
  }

  function prefill(word, level) {
    choose(word, false);
    [limit.value, shares.value] = [px(level.price), level.quantity];
  }

  async function send(event) {
    event.preventDefault();
    submit.disabled = true;
    await request('demo/ticket', { symbol, side, ...Object.fromEntries(new FormData(form)) });
    submit.disabled = false;
  }

  const cancel = order => request('demo/ticket/cancel', { number: order.number });

  async function request(path, fields) {
    try {
      const order = await post(path, fields, key);
      [latest, key] = [order.number, newKey()];
      tell(order);
    } catch (failure) {
      [latest, key] = [null, failure.isUnsure ? key : newKey()];
      fill(result, badge('refused'), h('span', failure.message));
    }
    events.dispatchEvent(new Event('acted'));
  }

  function tell({ state, side: word, fills, cause, order }) {
    const traded = fills.map(each => `${count(each.quantity)} at ${price(each.price)}${each.broken ? ' (broken)' : ''}`).join(', ');
    const text = traded ? `${word === 'buy' ? 'Bought' : 'Sold'} ${traded}.` : state === 'resting' ? `Order ${order} waits in the book for its price.` : '';
    fill(result, badge(state), h('span', `${text} ${cause ?? ''}`));
  }

  choose('buy', true);
  return {
    prefill,
    draw: now => ((book = now), follow()),
    elements: [panel('Demo ticket', [form, h('div.own', table.element)], who)],
  };
}
