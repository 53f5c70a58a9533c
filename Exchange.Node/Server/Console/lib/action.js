import { get, newKey, post, query, session } from './api.js';
import { badge, fill, h } from './dom.js';
import { events } from './live.js';
import { column } from './table.js';

const MAX_REASON = 500;
const PENDING_EVERY = 1_000;

/**
 * A button for an operator, and nothing for a viewer. It asks for confirmation and a reason, posts to /admin/VERB and shows the result.
 * The action has a verb, a title, what it does as effect, and optionally fixed fields, inputs to ask for, and isGrave.
 * One that goes on after it is on record has isStillPending() too.
 */
export const actionButton = (label, action) =>
  session.isOperator && h(`button.action.${action.isGrave ? 'grave' : ''}`, { 'data-verb': action.verb, title: action.title, onclick: () => confirm(action) }, label);

export const actionColumn = (width, buttons) => session.isOperator && { ...column('', width, () => null, (_, row) => buttons(row)), isNumber: true };

/** A field to ask for. One that is left blank is not sent. */
export const input = (name, label, more) => ({ name, label, required: true, ...more });

export const optional = (name, label, more) => input(name, label, { required: false, ...more });

export const NOTICE = optional('notice', 'Public: words to add to its notice');

function confirm({ verb, title, effect, fixed, inputs = [], isGrave, isStillPending }) {
  // The key outlives a request that had no answer, so that trying again cannot do it twice.
  let key = newKey();
  const result = h('div.result', { role: 'status' });
  const asked = [...inputs, input('reason', 'Reason, for the audit log', { maxlength: MAX_REASON })];
  const fields = h('fieldset', asked.sort((a, b) => b.required - a.required).map(field));
  const submit = h(`button.primary.${isGrave ? 'grave' : ''}`, title);
  const close = h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel');
  const form = h('form', { onsubmit: send, autocomplete: 'off' }, h('h2', `${title}?`), h('p', effect), fields, result, h('footer', close, submit));
  const dialog = h('dialog', { onclose: () => dialog.remove(), oncancel: event => close.disabled && event.preventDefault() }, form);
  document.body.append(dialog);
  dialog.showModal();

  async function send(event) {
    event.preventDefault();
    const given = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
    setBusy(true);
    say('pending', 'Waiting for the venue…');
    try {
      follow(await post(`admin/${verb}`, { ...given, ...fixed }, key));
    } catch (failure) {
      setBusy(false);
      if (failure.isUnsure) {
        say('pending', `${failure.message} It may have been done. Trying again will not do it twice.`);
        fill(close, 'Close');
      } else {
        say('refused', failure.message);
        key = newKey();
      }
    }
  }

  async function follow(report) {
    submit.remove();
    close.disabled = false;
    fill(close, 'Close');
    close.focus();
    for (let seen; dialog.open && report !== seen;) {
      say(report.state, `Action ${report.number}, ${report.what}. ${report.summary}`);
      events.dispatchEvent(new Event('acted'));
      seen = report;
      while (dialog.open && report === seen && report.state === 'pending') {
        await new Promise(rested => setTimeout(rested, PENDING_EVERY));
        if (isStillPending && await isStillPending().catch(() => true)) continue;
        report = await get(query('admin/actions', { number: seen.number })).then(([latest]) => (latest.summary === seen.summary ? seen : latest), () => seen);
      }
    }
  }

  function setBusy(isBusy) {
    fields.disabled = submit.disabled = close.disabled = isBusy;
  }

  function say(state, text) {
    fill(result, badge(state), h('span', text));
  }
}

const field = ({ label, ...attributes }) =>
  h('label', h('span', label, !attributes.required && h('i', ' optional')), h('input', { ...attributes, spellcheck: 'false' }));
