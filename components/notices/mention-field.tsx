import {
  type ChangeEvent,
  type FocusEvent,
  type KeyboardEvent,
  type TextareaHTMLAttributes,
  useId,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { useWorkspace } from '@/components/shell/workspace';
import { Input, Textarea } from '@/components/ui/field';
import { findMentions, suggestMentions } from '@/server/workspace/notices/mentions';

const SUGGESTIONS_SHOWN = 6;
const LIST = new Intl.ListFormat('en-GB');

type TextControl = HTMLInputElement & HTMLTextAreaElement;

interface MentionFieldProps extends Omit<
  TextareaHTMLAttributes<TextControl>,
  'value' | 'onChange'
> {
  label: string;
  hint?: string;
  hideLabel?: boolean;
  value: string;
  onChange: (text: string) => void;
  isOneLine?: boolean;
  /** Set for a note on a case, of which nobody is told while that case is hidden from them. */
  isOnCase?: boolean;
}

/** A field for a comment or a note. It suggests members after an `@`, and says who will be told. */
export function MentionField(props: MentionFieldProps) {
  const { value, onChange, isOneLine, isOnCase, className, ...rest } = props;
  const Control = isOneLine ? Input : Textarea;
  const { people, me } = useWorkspace();
  const members = people.filter(({ active, simulated }) => active && !simulated);
  const colleagues = members.filter(({ id }) => id !== me.id);
  const field = useRef<TextControl>(null);
  const listId = useId();
  /** Where the caret stood after the last keystroke. It is undefined while nothing is suggested. */
  const [caret, setCaret] = useState<number>();
  const [active, setActive] = useState(0);

  const typing =
    caret === undefined ? undefined : suggestMentions(value.slice(0, caret), colleagues);
  const suggested = typing?.people.slice(0, SUGGESTIONS_SHOWN) ?? [];
  const mentioned = findMentions(value, members);
  const told = colleagues.filter(({ id }) => mentioned.includes(id)).map(({ name }) => name);

  function complete(name: string) {
    const before = `${value.slice(0, typing!.start)}@${name} `;
    flushSync(() => {
      onChange(before + value.slice(caret));
      setCaret(undefined);
    });
    field.current?.setSelectionRange(before.length, before.length);
  }

  function handleKey(event: KeyboardEvent<TextControl>) {
    const { key } = event;
    const isOwn = ['ArrowDown', 'ArrowUp', 'Enter', 'Tab', 'Escape'].includes(key);
    if (suggested.length === 0 || !isOwn || event.nativeEvent.isComposing)
      return rest.onKeyDown?.(event);
    event.preventDefault();
    event.stopPropagation();
    if (key === 'Escape') setCaret(undefined);
    else if (key === 'Enter' || key === 'Tab') complete(suggested[active]!.name);
    else setActive((active + (key === 'ArrowUp' ? suggested.length - 1 : 1)) % suggested.length);
  }

  return (
    <div className={className}>
      <div className="relative">
        <Control
          {...rest}
          ref={field}
          value={value}
          aria-autocomplete="list"
          aria-controls={suggested.length > 0 ? listId : undefined}
          aria-activedescendant={suggested.length > 0 ? `${listId}-${active}` : undefined}
          onChange={({ target }: ChangeEvent<TextControl>) => {
            onChange(target.value);
            setCaret(target.selectionStart ?? undefined);
            setActive(0);
          }}
          onKeyDown={handleKey}
          onBlur={(event: FocusEvent<TextControl>) => {
            setCaret(undefined);
            rest.onBlur?.(event);
          }}
        />
        {suggested.length > 0 && (
          <ul
            id={listId}
            role="listbox"
            aria-label="Members to mention"
            className="absolute top-full left-0 z-30 w-64 max-w-full rounded-lg border bg-surface p-1 shadow-float"
          >
            {suggested.map(({ id, name, role }, at) => (
              <li
                key={id}
                id={`${listId}-${at}`}
                role="option"
                aria-selected={at === active}
                className="flex min-h-9 cursor-pointer items-center justify-between gap-3 rounded px-2 hover:bg-sunken aria-selected:bg-sunken"
                // The field must keep the focus, or the list would close before the click.
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => complete(name)}
              >
                <span className="truncate">{name}</span>
                <span className="text-xs text-muted">{role}</span>
              </li>
            ))}
          </ul>
        )}
      </div>
      <p aria-live="polite" className="text-xs text-muted">
        {told.length > 0 &&
          `${LIST.format(told)} will be told${isOnCase ? ', once they may see the answers to this case' : ''}.`}
      </p>
    </div>
  );
}
