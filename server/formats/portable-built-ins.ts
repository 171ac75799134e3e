/**
 * Definitions in standard Prolog of the built-ins that conditions use, so that printed rules give the
 * same answers in SWI-Prolog. They stand in a section that Precedent's own reader skips.
 */
import { CONDITION_LIBRARY } from '@/server/logic/builtins/library/conditions';
import { mentionedPredicates } from '@/server/learn/dependencies';
import { IN_OTHER_PROLOGS } from '@/server/logic/syntax/directives';
import { readProgram } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { getPredicate, type Clause } from '@/server/logic/term';
import { argsIf, listItems, subterms } from '@/server/logic/terms';
import { CHARACTER_CLASSES, PLAIN_FORMS } from '@/server/logic/words/characters';
import { MENTIONS } from '@/server/logic/words/phrases';
import { tokenise } from '@/server/logic/words/tokenise';

const CLASS_FACTS = Object.entries(CHARACTER_CLASSES).map(
  ([name, ranges]) => `'$ranges'(${name}, [${ranges.map((range) => range.join('-')).join()}]).`,
);

/** The tokeniser and the search of `logic/words`. A word is a list of codes, and 32 is a space. */
const MENTIONS_LIBRARY = String.raw`
${MENTIONS}(Text, Phrases) :-
  atomic(Text), '$words'(Text, Words), '$item'(Phrases, Phrase), '$words'(Phrase, Wanted),
  ( sub_atom(Phrase, _, 1, 0, '*') -> true ; More = [] ),
  ( sub_atom(Phrase, 0, 1, _, '^') -> Rest = Words ; '$join'(_, Rest, Words) ),
  '$starts_with'(Wanted, More, Rest), !.
'$starts_with'([Last], More, [Word|_]) :- '$join'(Last, More, Word).
'$starts_with'([Word|Wanted], More, [Word|Words]) :- '$starts_with'(Wanted, More, Words).
'$words'(Text, Words) :- atom_codes(Text, Codes), '$plain'(Codes, Plain), '$split'(Plain, Words).
'$plain'([], [32]).
'$plain'([Code|Codes], Plain) :-
  ( '$plain_form'(Form, Characters), '$item'(Characters, Code) -> true ; Form = [Code] ),
  ( '$ranges'(Class, Ranges), '$item'(Ranges, First-Last), Code >= First, Code =< Last -> true ; Class = letter ),
  (   Class == letter -> '$join'(Form, Rest, Plain)
  ;   Class == ignored -> Plain = Rest
  ;   Class == separator -> Plain = [32|Rest]
  ;   '$spaced'(Form, Rest, Plain)
  ),
  '$plain'(Codes, Rest).
'$spaced'([], Rest, [32|Rest]).
'$spaced'([Code|Codes], Rest, [32, Code|Plain]) :- '$spaced'(Codes, Rest, Plain).
'$split'(Plain, Words) :-
  (   '$join'(Word, [32|Rest], Plain)
  ->  ( Word == [] -> Words = Later ; Words = [Word|Later] ), '$split'(Rest, Later)
  ;   Words = []
  ).
'$join'([], List, List).
'$join'([Item|Items], List, [Item|Joined]) :- '$join'(Items, List, Joined).
'$item'([Item|_], Item).
'$item'([_|Items], Item) :- '$item'(Items, Item).
${CLASS_FACTS.join('\n')}
`;

let library: readonly Clause[] | undefined;

/** The directives and clauses to print after these clauses. None if they call no such built-in. */
export function writePortableBuiltIns(clauses: readonly Clause[]): string[] {
  library ??= readProgram(CONDITION_LIBRARY + MENTIONS_LIBRARY).clauses;
  const reached = new Set(clauses.flatMap(mentionedPredicates));
  for (const predicate of reached) {
    for (const clause of library.filter(({ head }) => getPredicate(head) === predicate))
      for (const called of mentionedPredicates(clause)) reached.add(called);
  }
  const needed = library.filter(({ head }) => reached.has(getPredicate(head)));
  if (needed.length === 0) return [];
  return [
    `:- ${IN_OTHER_PROLOGS}.`,
    ...needed.map((clause) => writeClause(clause, { hideSingletons: true })),
    ...(reached.has(`${MENTIONS}/2`) ? writePlainForms(clauses) : []),
    ':- endif.',
  ];
}

const writeCodes = (text: string) => `[${Array.from(text, (one) => one.codePointAt(0)).join()}]`;

/**
 * A character that cannot become a letter of any phrase matches nothing in either form, so its entry
 * is left out. The predicate is `multifile`, so that several printed files add their entries up.
 */
function writePlainForms(clauses: readonly Clause[]): string[] {
  const phrases = [...subterms(clauses.flatMap(({ body }) => body))].flatMap((term) => {
    const given = argsIf(term, MENTIONS, 2)?.[1];
    return given ? (listItems(given) ?? [given]) : [];
  });
  const areKnown = phrases.length > 0 && phrases.every(({ kind }) => kind === 'atom');
  const letters = new Set(
    phrases.flatMap((phrase) =>
      phrase.kind === 'atom' ? [...tokenise(phrase.name).join('')] : [],
    ),
  );
  const forms = PLAIN_FORMS.filter(
    ({ plain }) => !areKnown || [...plain].some((letter) => letters.has(letter)),
  );
  return [
    ":- multifile('$plain_form'/2).",
    ...forms.map(
      (form) => `'$plain_form'(${writeCodes(form.plain)}, ${writeCodes(form.characters)}).`,
    ),
  ];
}
