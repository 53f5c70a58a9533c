import { get, session, signOut, token } from './lib/api.js';
import { address, link } from './lib/route.js';
import { frame } from './shell/frame.js';
import { signIn } from './shell/sign-in.js';

/** A token in the address is taken out of it at once, so that it stays out of bookmarks, copied links and the Back button. */
function takeToken() {
  const given = /^#token=(.+)$/.exec(location.hash);
  if (!given) return false;
  history.replaceState(null, '', location.pathname);
  token.set(given[1]);
  return true;
}

async function enter() {
  const [who, settings] = await Promise.all([get('admin/whoami'), get('console/settings.json')]);
  const isOperator = who.role === 'operator';
  Object.assign(session, who, { isOperator, hasTicket: isOperator && settings.ticket });

  // A visitor to the demo starts where a trade can be made.
  if (session.hasTicket && !address().view) history.replaceState(null, '', link('instrument', (await get('demo/ticket')).symbol));
  session.onRefused = signOut;
  document.body.replaceChildren(frame());
}

takeToken();
addEventListener('hashchange', () => takeToken() && location.reload());
try {
  if (token.get()) await enter();
  else document.body.replaceChildren(signIn(enter));
} catch (failure) {
  document.body.replaceChildren(signIn(enter, failure));
}
document.querySelector('.sign-in input')?.focus();
