import { actionButton, input, NOTICE, optional } from './action.js';

// The actions that more than one view offers. A scope is { symbol }, { market } or { venue }.

const SINCE = optional('since', 'Break trades from this venue time on', { placeholder: 'HH:MM:SS' });

export const COLLARS = [optional('collar', 'Collar, per cent'), optional('passive_collar', 'Passive collar, per cent')];

const scoped = (label, scope, { title = label, ...action }) =>
  actionButton(label, { ...action, title: `${title} ${scope.symbol ?? scope.market ?? 'the whole venue'}`, fixed: scope });

export const halt = (scope, label = 'Halt') => scoped(label, scope, {
  verb: 'halt', title: 'Halt', effect: 'Stops trading by the venue’s own decision, cancels the resting orders and publishes a notice.', inputs: [NOTICE, SINCE], isGrave: true,
});

export const suspend = scope =>
  scoped('Suspend', scope, { verb: 'suspend', effect: 'Stops trading on a regulator’s or issuer’s suspension (R 7.16).', inputs: [NOTICE, SINCE], isGrave: true });

export const resume = (scope, label = 'Resume') => scoped(label, scope, {
  verb: 'resume', title: 'Resume', effect: 'Ends its own halt, suspension or removal. An instrument, its market and the venue are each resumed by themselves.',
  inputs: [NOTICE],
});

export const resetReference = scope => scoped('Reset reference', scope, {
  verb: 'reset-reference', title: 'Reset the reference price of', effect: 'The collars are measured from this price (§2.2).', inputs: [input('price', 'New price')],
});

export const ownCollars = scope => scoped('Collars', scope, {
  verb: 'change-instrument', title: 'Set the collars of', effect: 'Gives it collars of its own, in place of its group’s.', inputs: COLLARS,
});

/** Without a trade's id, it is asked for. */
export const review = trade => actionButton(trade ? 'Review' : 'Review a trade', {
  verb: 'review-trade', title: `Review ${trade ? `trade ${trade}` : 'a trade'}`, effect: 'Puts one of today’s trades in the queue, where it is broken or upheld.',
  fixed: trade && { trade }, inputs: trade ? [] : [input('trade', 'Trade id, as in FIX tag 880')],
});
