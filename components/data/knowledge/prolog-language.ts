import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** Only for colour. What is an error is decided by the real reader, on the server. */
const TOKENS: readonly (readonly [RegExp, string | null])[] = [
  [/^%%.*/, 'meta'],
  [/^%.*/, 'comment'],
  [/^0'(\\.|''|.)|^\d[\w.]*\w|^\d/u, 'number'],
  [/^'(\\.|[^'\\])*'?|^"(\\.|[^"\\])*"?|^`[^`]*`?/, 'string'],
  [/^[\p{Lu}_][\p{L}\p{N}\p{M}_]*/u, 'variableName'],
  [/^\p{L}[\p{L}\p{N}\p{M}_]*(?=\()/u, 'typeName'],
  [/^\p{L}[\p{L}\p{N}\p{M}_]*/u, null],
  [/^(:-|-->|\\\+|->|[;!])/, 'keyword'],
];

const language = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    const token = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token?.[1] ?? null;
  },
  languageData: { commentTokens: { line: '%' } },
});

const colour = (name: string) => `var(--color-${name})`;

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: colour('muted'), fontStyle: 'italic' },
  { tag: [tags.meta, tags.string], color: colour('good') },
  { tag: tags.number, color: colour('warn') },
  { tag: tags.variableName, color: colour('variable') },
  { tag: tags.typeName, color: colour('accent') },
  { tag: tags.keyword, fontWeight: '700' },
]);

const underline = (name: string) => ({
  backgroundImage: 'none',
  backgroundColor: colour(`${name}-soft`),
  textDecoration: `underline wavy ${colour(name)}`,
});

const theme = EditorView.theme({
  '&': { backgroundColor: colour('surface'), fontSize: '13px', maxHeight: '60vh' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.6' },
  '.cm-content, .cm-gutter': { minHeight: '16rem' },
  '.cm-content': { caretColor: colour('ink'), padding: '8px 0' },
  '.cm-gutters': { backgroundColor: colour('sunken'), color: colour('muted'), border: 'none' },
  '.cm-placeholder': { color: colour('muted') },
  '.cm-activeLine': { backgroundColor: `color-mix(in srgb, ${colour('accent')} 6%, transparent)` },
  '.cm-tooltip': {
    backgroundColor: colour('surface'),
    border: `1px solid ${colour('line-strong')}`,
    maxWidth: '28rem',
    fontFamily: 'var(--font-sans)',
  },
  '.cm-lintRange-error': underline('bad'),
  '.cm-lintRange-warning': underline('warn'),
});

export const prolog = [language, syntaxHighlighting(highlighting), theme];
