/** The predicates on text that can have several solutions. */
export const TEXT_LIBRARY = String.raw`
atom_concat(A, B, Whole) :- '$concatenation'(atom, A, B, Whole).
string_concat(A, B, Whole) :- '$concatenation'(string, A, B, Whole).
'$concatenation'(Form, A, B, Whole) :-
  '$expect'(atomic, A), '$expect'(atomic, B), '$expect'(atomic, Whole),
  (   nonvar(A), nonvar(B) -> '$concat'(Form, A, B, Whole)
  ;   nonvar(B) -> '$sub_text'(Form, Whole, Cut, _, 0, B), '$slice'(Form, Whole, 0, Cut, A)
  ;   '$sub_text'(Form, Whole, 0, Cut, Left, A), '$slice'(Form, Whole, Cut, Left, B)
  ).

sub_atom(Whole, Before, Length, After, Part) :- '$checked_sub_text'(atom, Whole, Before, Length, After, Part).
sub_string(Whole, Before, Length, After, Part) :- '$checked_sub_text'(string, Whole, Before, Length, After, Part).
'$checked_sub_text'(Form, Whole, Before, Length, After, Part) :-
  '$expect'(Form, Whole), '$expect'(count, Before), '$expect'(count, Length), '$expect'(count, After),
  '$expect'(Form, Part), '$sub_text'(Form, Whole, Before, Length, After, Part).
'$sub_text'(Form, Whole, Before, Length, After, Part) :-
  ( compound(Whole) -> type_error(atom, Whole) ; atom_length(Whole, Total) ),
  ( nonvar(Part) -> atom_length(Part, Length) ; true ),
  (   nonvar(Before) -> true
  ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After
  ;   nonvar(Part) -> '$occurrences'(Whole, Part, Starts), member(Before, Starts)
  ;   between(0, Total, Before)
  ),
  Before >= 0, Room is Total - Before,
  ( nonvar(After) -> Length is Room - After ; true ),
  between(0, Room, Length), After is Room - Length,
  '$slice'(Form, Whole, Before, Length, Part).

concat_atom(List, Whole) :- atomic_list_concat(List, Whole).
concat_atom(List, Separator, Whole) :- atomic_list_concat(List, Separator, Whole).
normalize_space(Output, Text) :- '$normalize_space'(Text, String), '$output'(Output, String).
format(Output, Template, Arguments) :- '$format'(Template, Arguments, String), '$output'(Output, String).
'$output'(Output, String) :-
  '$bound'(Output),
  (   Output = atom(Atom) -> string_to_atom(String, Atom)
  ;   Output = string(Same) -> Same = String
  ;   Output = codes(Codes) -> string_codes(String, Codes)
  ;   Output = chars(Chars) -> string_chars(String, Chars)
  ;   domain_error(text_output, Output)
  ).

char_type(Character, Type) :- '$character_type'(char_code, Character, Type).
code_type(Character, Type) :- '$character_type'(=, Character, Type).
'$character_type'(Coding, Character, Type) :-
  '$bound'(Type),
  (   nonvar(Character) -> true
  ;   Type = to_lower(Given), nonvar(Given) -> '$character'(Given, _, Code, _)
  ;   Type = to_upper(Given), nonvar(Given) -> '$character'(Given, _, _, Code)
  ;   between(0, 255, Code)
  ),
  ( var(Character) -> call(Coding, Character, Code) ; true ),
  '$character'(Character, Code, Lower, Upper),
  (   Type = digit(Weight) -> '$character_class'(Code, digit), Weight is Code - 0'0
  ;   Type = xdigit(Weight) -> char_code(Digit, Lower), sub_atom('0123456789abcdef', Weight, 1, _, Digit)
  ;   Type = upper(Other) -> Lower \== Code, call(Coding, Other, Lower)
  ;   Type = lower(Other) -> Upper \== Code, call(Coding, Other, Upper)
  ;   Type = to_lower(Other) -> ( var(Other) -> call(Coding, Other, Upper) ; '$character'(Other, _, Code, _) )
  ;   Type = to_upper(Other) -> ( var(Other) -> call(Coding, Other, Lower) ; '$character'(Other, _, _, Code) )
  ;   '$character_class'(Code, Type)
  ).
`;
