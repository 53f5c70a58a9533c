import { badge, dim, figures, fill, h, panel } from '../lib/dom.js';
import { count, second } from '../lib/format.js';

const MAC_PHASES = { 'mac-open': 'open', 'mac-locked': 'locked', continuous: 'waits for the close', closed: 'closed' };

/** The Auction on Demand's indication, and the phase of Market at Close with its delayed totals. */
export function auctions(px) {
  const [aodState, aod, macState, mac] = [h('span'), h('div.auction'), h('span'), h('div.auction')];

  function draw({ aod: call, mac_delayed: close, instrument: { phase } }) {
    const isOn = call?.quantity > 0;
    fill(aodState, isOn ? badge('trading', 'would trade') : badge('', 'no indication'));
    fill(aod, figures([['Price', isOn ? px(call.price) : null], ['Shares', isOn ? count(call.quantity) : null], ['Since', isOn ? second(call.time) : null]]));
    fill(macState, badge(phase.startsWith('mac') ? phase : '', MAC_PHASES[phase]));
    fill(mac, figures([['Price', px(close?.price)], ['To buy', count(close?.buy_quantity)], ['To sell', count(close?.sell_quantity)]]));
  }

  const delay = h('p.aside', dim('As the public sees them, 15 minutes late'));
  return { draw, elements: [panel('Auction on Demand', aod, aodState), panel('Market at Close', [mac, delay], macState)] };
}
