// Prices stay the decimal text that the venue sent. Only ratios and rounded totals pass through floating point.

const inVenueTime = options => new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Paris', ...options });
const SECONDS = { hour: '2-digit', minute: '2-digit', second: '2-digit' };
const shown = format => time => (time == null ? null : format.format(new Date(time)).replace(',', '.'));

export const minute = shown(inVenueTime({ hour: '2-digit', minute: '2-digit' }));
export const second = shown(inVenueTime(SECONDS));
export const millisecond = shown(inVenueTime({ ...SECONDS, fractionalSecondDigits: 3 }));
export const date = shown(inVenueTime({ dateStyle: 'short' }));
export const dateTime = time => time && `${date(time)} ${second(time)}`;

const numbers = options => {
  const format = new Intl.NumberFormat('en-US', options);
  return value => (value == null ? null : format.format(value));
};

export const count = numbers({ maximumFractionDigits: 0 });
export const rate = numbers({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const compact = numbers({ notation: 'compact', minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

/** Enough decimals for all these prices, and at least two. */
export const decimalsOf = prices => Math.max(2, ...prices.map(each => String(each ?? '').split('.')[1]?.length ?? 0));

export function price(value, decimals = 2) {
  if (value == null) return null;
  const [whole, fraction = ''] = String(value).split('.');
  return `${whole}.${fraction.padEnd(decimals, '0')}`;
}

/** Per cent from the day's first price to its last. */
export const change = ({ open, last }) => (open && last ? (last / open - 1) * 100 : null);

export const signed = value => (value == null ? null : `${value > 0 ? '+' : value < 0 ? '−' : ''}${Math.abs(value).toFixed(2)}%`);

export const toneOf = value => (value > 0 ? 'buy' : value < 0 ? 'sell' : '');

export const spread = ({ bid, offer }) => (bid && offer ? ((offer - bid) / ((Number(offer) + Number(bid)) / 2)) * 10_000 : null);

export const words = word => word?.replace(/^mac-/, 'MaC ').replaceAll(/[-_]/g, ' ');

export const sum = (rows, value) => rows.reduce((total, row) => total + Number(value(row) ?? 0), 0);

export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
