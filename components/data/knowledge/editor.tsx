'use client';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { Place, Problem } from '@/server/errors';
import { prolog } from './prolog-language';

const EXAMPLE = `% Facts say what is so.
parent(ringo, george).

% Rules say what follows. Names that start with a capital are variables.
grandparent(X, Y) :- parent(X, Z), parent(Z, Y).

% A line like this says how a predicate reads.
%% parent(Parent, Child): Parent is a parent of Child`;

interface EditorProps {
  /** Read once. To show another text, give the editor another key. */
  initialText: string;
  /** Without it the text cannot be changed. */
  onChange?: (text: string) => void;
  onSave?: () => void;
  /** Undefined while the text is being checked: the marks then move with the typing. */
  problems?: readonly Problem[];
  /** The cursor goes here whenever this is a new object. */
  focus?: Place;
  /** The number of the first line, where the text is part of a longer one. */
  firstLine?: number;
}

function offsetOf({ doc }: EditorState, { line, column }: Place, firstLine: number): number {
  const { from, to } = doc.line(Math.min(Math.max(line - firstLine + 1, 1), doc.lines));
  return Math.min(from + column - 1, to);
}

/** Marks the word at a problem's place or, at the end of a line, the character before it. */
function diagnosticOf(
  state: EditorState,
  { severity, message, place }: Problem,
  firstLine: number,
): Diagnostic[] {
  if (!place) return [];
  const at = offsetOf(state, place, firstLine);
  const line = state.doc.lineAt(at);
  if (at === line.to) return [{ from: Math.max(line.from, at - 1), to: at, severity, message }];
  return [{ from: at, to: Math.max(state.wordAt(at)?.to ?? 0, at + 1), severity, message }];
}

export default function Editor({
  initialText,
  onChange,
  onSave,
  problems,
  focus,
  firstLine = 1,
}: EditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const changed = useEffectEvent((text: string) => onChange?.(text));
  const save = useEffectEvent(() => {
    onSave?.();
    return true;
  });
  const create = useEffectEvent(
    () =>
      new EditorView({
        parent: parent.current!,
        doc: initialText,
        extensions: [
          prolog,
          lintGutter(),
          lineNumbers({ formatNumber: (line) => String(line + firstLine - 1) }),
          highlightActiveLine(),
          bracketMatching(),
          history(),
          keymap.of([{ key: 'Mod-s', run: () => save() }, ...defaultKeymap, ...historyKeymap]),
          placeholder(EXAMPLE),
          EditorView.lineWrapping,
          EditorState.readOnly.of(!onChange),
          EditorView.contentAttributes.of({ 'aria-label': 'Facts and rules', tabindex: '0' }),
          EditorView.updateListener.of(
            ({ docChanged, state }) => docChanged && changed(state.doc.toString()),
          ),
        ],
      }),
  );

  useEffect(() => {
    const view = (editor.current = create());
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const view = editor.current;
    if (!view || !problems) return;
    view.dispatch(
      setDiagnostics(
        view.state,
        problems.flatMap((problem) => diagnosticOf(view.state, problem, firstLine)),
      ),
    );
  }, [problems, firstLine]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !focus) return;
    const anchor = offsetOf(view.state, focus, firstLine);
    view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
    view.focus();
  }, [focus, firstLine]);

  return (
    <div
      ref={parent}
      className="overflow-hidden rounded-lg border border-line-strong focus-within:outline-2 focus-within:-outline-offset-1 focus-within:outline-accent"
    />
  );
}
