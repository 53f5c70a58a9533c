import { get, query } from '../lib/api.js';
import { dim, figures, fill, h, panel } from '../lib/dom.js';
import { count, date, millisecond, price, words } from '../lib/format.js';
import { anchor, go } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

/** A history is read from the journal, so it is fetched when asked for and not polled. */
export function order(scope, id) {
  const box = h('input', {
    value: id, placeholder: 'Order id', 'aria-label': 'Order id', required: true, pattern: ' *\\d+ *', title: 'Digits only', inputmode: 'numeric', autofocus: !id,
  });
  const [facts, body] = [h('div.figures', { hidden: true }), h('div.holder')];
  const say = text => body.replaceChildren(h('p.empty', text));
  const steps = new Table([
    column('Time', 180, it => it.time, time => [dim(`${date(time)} `), millisecond(time)]),
    column('Event', 150, it => it.event, event => h('span.strong', words(event))),
    column('Client id', 170, it => it.client_id, dim),
    number('Shares', 90, it => it.quantity, count),
    number('Price', 90, it => it.price, value => price(value)),
    number('Open', 90, it => it.leaves, count),
    number('Trade', 100, it => it.trade),
    column('Detail', null, it => it.detail),
  ], { key: it => it.place });

  async function load() {
    say('Reading the journal…');
    try {
      const it = await get(query('admin/order', { order: id }));
      fill(facts, figures([
        ['Order', it.order], ['Instrument', anchor('instrument', it.symbol)], ['Book', it.book], ['Side', it.side, it.side === 'buy' ? 'buy' : 'sell'],
        ['Member', anchor('members', it.member)], ['Session', it.session], it.steps_left_out > 0 && ['Steps left out', count(it.steps_left_out), 'warn'],
      ]));
      facts.hidden = false;
      body.replaceChildren(steps.element);
      steps.set(it.steps.map((step, place) => ({ ...step, place })));
    } catch (failure) {
      say(failure.message);
    }
  }

  function send(event) {
    event.preventDefault();
    if (box.value.trim() === id) load();
    else go('order', box.value.trim());
  }

  if (id) load();
  else say('Give an order’s id, as in FIX tag 37, to see its whole history on whatever day it was entered.');
  return [facts, panel('Order history', body, h('form.tools', { onsubmit: send }, box, h('button', 'Look up')))];
}
