import { badge, dim, fill, h } from '../lib/dom.js';
import { count, plural, second, words } from '../lib/format.js';
import { events, faulty } from '../lib/live.js';
import { link } from '../lib/route.js';

/** Venue time, phase, alerts and the state of the connection, with a banner that says why anything on the screen is old. */
export function statusBar(scope, finder, onAlerts) {
  const [venue, alarm, connection] = [h('div.venue'), h('a.alarm', { href: link('alerts') }), h('span.connection', { role: 'status' })];
  const banner = h('div.banner', { role: 'alert', hidden: true });
  const bar = h('header.status', finder, venue, alarm, connection);
  let [alerts, trouble] = [0, null];

  scope.poll('admin/status', 1_000, status => fill(venue,
    status.calendar_warning && h('span', { title: status.calendar_warning }, badge('warning', 'calendar warning')),
    status.instruments_stopped > 0 && h('a', { href: link('controls') }, badge('halted', `${count(status.instruments_stopped)} stopped`)),
    h('span.phase', dim('Phase '), badge(status.phase, words(status.phase))), dim(status.day), h('time', { title: 'Venue time: Central European' }, second(status.time))));

  scope.poll('admin/alerts', 2_000, all => {
    const active = all.filter(alert => alert.active);
    alerts = active.length;
    fill(alarm, badge(active.some(alert => alert.severity === 'critical') ? 'critical' : alerts ? 'warning' : '', plural(alerts, 'alert')));
    onAlerts(alerts);
    entitle();
  });

  function entitle() {
    document.title = `${trouble ? `${trouble} · ` : alerts ? `(${alerts}) ` : ''}Exchange operations`;
  }

  function showConnection() {
    const behind = faulty();

    // A link to something that does not exist says nothing about the connection.
    const stale = behind.filter(source => source.fault.status !== 404 || source.heard);
    trouble = stale.some(source => source.fault.status === 0) ? 'Disconnected' : stale.length ? 'Stale' : null;
    connection.dataset.state = trouble ?? 'Live';
    fill(connection, connection.dataset.state);
    bar.classList.toggle('stale', stale.some(source => source.scope === scope));
    const heard = stale.map(source => source.heard).filter(Boolean);
    banner.hidden = behind.length === 0;
    fill(banner, [...new Set(behind.map(source => source.fault.message))].join(' '),
      heard.length > 0 && ` What is greyed out has not been updated since ${new Date(Math.min(...heard)).toLocaleTimeString('en-GB')} on this computer’s clock.`,
      trouble && ' Trying again.');
    entitle();
  }

  showConnection();
  events.addEventListener('change', showConnection);
  return { bar, banner };
}
