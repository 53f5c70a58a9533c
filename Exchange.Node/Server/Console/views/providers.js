import { actionButton, actionColumn, input, NOTICE } from '../lib/action.js';
import { badge, dim, figures, fill, h, panel } from '../lib/dom.js';
import { count, second, sum } from '../lib/format.js';
import { anchor } from '../lib/route.js';
import { column, number, Table } from '../lib/table.js';

const GRANT = { verb: 'grant-provider', effect: 'It becomes a liquidity provider there, with the scheme’s obligations (R 10).' };
const isObliged = it => it.provider || it.deemed;
const verdict = it => (it.passes == null ? null : it.passes ? 'passes' : 'fails');
const hours = minutes => `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, '0')} min`;

const statusButton = ({ member, umtf: symbol, provider }) => (provider
  ? actionButton('Suspend', {
    verb: 'suspend-provider', title: `Suspend ${member} as provider in ${symbol}`, effect: 'Takes the status away.', fixed: { member, symbol }, isGrave: true,
  })
  : actionButton('Grant', { ...GRANT, title: `Make ${member} a provider in ${symbol}`, fixed: { member, symbol } }));

const declare = (label, more) =>
  actionButton(label, { verb: 'exceptional', title: 'Declare exceptional circumstances', effect: 'Obligations are lifted until 60 minutes after their end.', ...more });

export function providers(scope) {
  let [scheme, standings] = [null, null];

  // The mark on the bar is the share of time that the scheme asks for.
  const meter = (share, it) => share != null && h(`span.meter.${!isObliged(it) ? 'free' : share < scheme.time ? 'short' : ''}`,
    h('i', { style: { '--share': `${share}%`, '--mark': `${scheme.time}%` } }), `${share.toFixed(2)}%`);
  const table = new Table([
    column('Member', 110, it => it.member, code => anchor('members', code)),
    column('Symbol', 84, it => it.umtf, symbol => anchor('instrument', symbol)),
    column('Standing', 110, it => (it.provider ? 'provider' : it.deemed ? 'deemed' : 'member'), word => (word === 'member' ? dim(word) : badge(word))),
    number('Presence today', null, it => it.day_per_cent, meter),
    number('Presence this month', null, it => it.month_per_cent, meter),
    number('Obliged this month', 140, it => it.month_obliged || null, seconds => seconds && hours(Math.floor(seconds / 60))),
    number('Two-way days', 116, it => it.two_way_days, (days, it) => `${days} of ${it.trading_days}`),
    column('Obligation', 100, it => (isObliged(it) ? verdict(it) : null), word => word && badge(word)),
    actionColumn(90, statusButton),
  ], {
    key: it => `${it.member} ${it.umtf}`, text: it => [it.member, it.umtf, it.provider && 'provider', it.deemed && 'deemed', verdict(it)].filter(Boolean),
    empty: 'No member is a provider, or has quoted on both sides this month.',
  });
  const exemptions = new Table([
    column('For', 200, it => it.member ?? 'the whole venue'),
    column('Obligations', null, it => it.resumes, time => (time ? `resume at ${second(time)}` : badge('warning', 'lifted until further notice'))),
    actionColumn(90, ({ member, resumes }) => !resumes && actionButton('End', {
      verb: 'exceptional', title: `End exceptional circumstances for ${member ?? 'the venue'}`, effect: 'Obligations resume in 60 minutes.',
      fixed: { state: 'off', ...(member ? { member } : { venue: 'on' }) },
    })),
  ], { key: it => it.member ?? '', empty: 'None: every provider’s obligations apply.' });

  const totals = h('div.figures');
  function draw() {
    if (!scheme || !standings) return;
    const failing = sum(standings, it => isObliged(it) && it.passes === false);
    fill(totals, figures([
      ['Size on each side', `€${count(scheme.size)}`],
      ['From the reference quote', `${scheme.spread}%`],
      ['Of the month’s time', `${scheme.time}%`],
      ['Registrations', count(sum(standings, it => it.provider))],
      ['Deemed', count(sum(standings, it => it.deemed && !it.provider))],
      ['Below the obligation', count(failing), failing ? 'sell' : ''],
    ]));
    table.set(standings.sort((a, b) => isObliged(b) - isObliged(a)));
    exemptions.set(scheme.exceptional);
  }

  scope.poll('admin/scheme', 5_000, answer => ((scheme = answer), draw()));
  scope.poll('admin/providers', 5_000, answer => ((standings = answer), draw()));
  const grant = actionButton('Grant the status', { ...GRANT, title: 'Make a member a provider', inputs: [input('member', 'Member'), input('symbol', 'Instrument')] });
  return [
    totals,
    panel('Liquidity providers', table.element, grant, table.filter('Filter by member, symbol, deemed or fails  (f)')),
    panel('Exceptional circumstances', exemptions.element,
      declare('Declare for a member', { fixed: { state: 'on' }, inputs: [input('member', 'Member')] }),
      declare('Declare for the venue', { title: 'Declare exceptional circumstances for the venue', fixed: { state: 'on', venue: 'on' }, inputs: [NOTICE], isGrave: true })),
  ];
}
