import { byId } from './dom.js';

const onClick = (id, action) => byId(id).addEventListener('click', action);

/** The next question can be there before the second half of a double click. */
const onSingleClick = (id, action) => onClick(id, (click) => click.detail !== 2 && action(click));

function onKey(event, card) {
  if (event.target.closest('input, select, dialog') || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  if (!event.repeat) {
    card?.answer((choices) => choices.find(({ key }) => key === event.key.toUpperCase()));
  } else if (event.key === 'Enter') {
    event.preventDefault();
  }
}

/** Connects the buttons and the keys to the user's card that `card` returns. */
export function connectControls(card) {
  onSingleClick('choices', ({ target }) => card().answer((choices) => choices[target.closest('button')?.value]));
  onSingleClick('skip', () => card().skip());
  onSingleClick('start', () => card().start());
  onClick('answer-as', () => card().setAnswering(true));
  onClick('stop-answering', () => card().setAnswering(false));
  onClick('end', () => card().end());
  onClick('erase', () => card().erase());
  document.addEventListener('keydown', (event) => onKey(event, card()));
}
