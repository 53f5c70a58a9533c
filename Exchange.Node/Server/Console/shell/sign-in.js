import { token } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';

/** Asks for a token, and keeps it unless the node refuses it. */
export function signIn(enter, earlierFailure) {
  const secret = h('input', { type: 'password', name: 'token', required: true, autocomplete: 'off', pattern: ' *[!-~]+ *', title: 'Printable ASCII, without spaces' });
  const fault = h('p.sell', { role: 'alert' });
  if (earlierFailure) refuse(earlierFailure);
  return h('form.sign-in', { onsubmit: send },
    h('div.brand', h('img', { src: 'console/icon.svg', alt: '' }), 'Exchange', h('span', 'Operations')),
    h('label', h('span', 'Token'), secret), fault, h('button.primary', 'Sign in'),
    h('p.dim', 'An operator’s or viewer’s token from tokens.csv, or the node’s admin.token. It is kept until this tab is closed.'));

  function send(event) {
    event.preventDefault();
    token.set(secret.value.trim());
    enter().catch(refuse);
  }

  function refuse(failure) {
    if (!failure.isUnsure) token.forget();
    fill(fault, failure.message);
  }
}
