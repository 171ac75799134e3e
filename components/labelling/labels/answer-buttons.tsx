import clsx from 'clsx';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/field';
import { useKeys } from '@/components/ui/use-keys';
import { findClasses } from './answer-keys';
import type { AnswerChoice } from './answers';

/** From this many classes on, typing a few letters is quicker than looking for a button. */
const MANY_CLASSES = 12;

interface AnswerButtonsProps {
  label: string;
  choices: readonly AnswerChoice[];
  /** `byName` says that the person typed the class's name, and may want to type the next one. */
  onAnswer: (value: string, byName: boolean) => void;
  /** A word before each class's name, as in "Decide Yes". */
  verb?: string;
  size?: 'medium' | 'large';
  /** The answer that is on its way to the server. */
  sending?: string | null;
  startsTyping?: boolean;
  /** Further buttons, after those of the classes. */
  children?: ReactNode;
}

/** A button and a key for each class and, where there are many, a box that finds one by its name. */
export function AnswerButtons(props: AnswerButtonsProps) {
  const { label, choices, onAnswer, verb, size = 'large', sending, startsTyping, children } = props;
  const [typed, setTyped] = useState('');
  const [place, setPlace] = useState(0);
  const box = useRef<HTMLInputElement>(null);
  const isMany = choices.length >= MANY_CLASSES;
  const shown = typed.trim() ? findClasses(choices, typed) : choices;
  const picked = typed.trim() ? shown[place] : undefined;

  function type(text: string) {
    setTyped(text);
    setPlace(0);
  }
  function answer(value: string, byName = false) {
    type('');
    onAnswer(value, byName);
  }
  function onKeyDown(event: KeyboardEvent<HTMLInputElement>) {
    if (event.nativeEvent.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && shown.length > 0) setPlace((place + step + shown.length) % shown.length);
    else if (event.key === 'Enter' && picked) answer(picked.value, true);
    else if (event.key === 'Escape') {
      type('');
      event.currentTarget.blur();
    } else return;
    event.preventDefault();
  }
  useKeys({
    ...Object.fromEntries(choices.map(({ key = '', value }) => [key, () => answer(value)])),
    '/': isMany ? () => box.current?.focus() : undefined,
  });

  return (
    <div className="space-y-2">
      {isMany && (
        <Input
          ref={box}
          label="Find a class"
          hideLabel
          placeholder="Find a class by its name  ( / )"
          aria-keyshortcuts="/"
          autoComplete="off"
          autoCapitalize="off"
          enterKeyHint="go"
          autoFocus={startsTyping}
          value={typed}
          onChange={({ target }) => type(target.value)}
          onKeyDown={onKeyDown}
        />
      )}
      <div
        role="group"
        aria-label={label}
        className="flex max-h-[36dvh] flex-wrap items-center gap-2 overflow-y-auto p-px"
      >
        {shown.map((choice) => (
          <Button
            key={choice.value}
            size={isMany ? 'medium' : size}
            tone={choice === picked ? 'primary' : choice.tone}
            shortcut={choice === picked ? 'Enter' : picked ? undefined : choice.key?.toUpperCase()}
            busy={sending === choice.value}
            className={clsx(
              '-outline-offset-2 wrap-anywhere',
              size === 'large' && !picked && 'grow',
            )}
            onClick={() => answer(choice.value)}
          >
            {verb ? `${verb} ${choice.name}` : choice.name}
          </Button>
        ))}
        {shown.length === 0 && (
          <p className="py-2 text-muted">No class has “{typed}” in its name.</p>
        )}
        {!typed.trim() && children}
      </div>
      {isMany && (
        <p aria-live="polite" className="sr-only">
          {picked && `Enter chooses ${picked.name}.`}
        </p>
      )}
    </div>
  );
}

/** The size that a further button needs to match those of the classes. */
export const sizeLikeAnswers = (choices: readonly AnswerChoice[]) =>
  choices.length >= MANY_CLASSES ? 'medium' : 'large';
