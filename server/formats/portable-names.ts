/** Names under which a team's predicates mean the same in SWI-Prolog as they do here. */
import type { Knowledge } from '@/server/logic/knowledge';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { writePredicate } from '@/server/logic/syntax/write';
import {
  callable,
  type Clause,
  getArguments,
  getPredicate,
  splitPredicate,
} from '@/server/logic/term';
import { renameCalls } from '@/server/model/rule-sets/calls';

/**
 * What a program cannot define for itself in SWI-Prolog 9: the predicates that it marks as `iso`, the
 * tests of types that it compiles in place, and the hooks that it calls while it loads a file.
 */
const TAKEN = new Set(
  `abolish/1 acyclic_term/1 arg/3 asserta/1 assertz/1 at_end_of_stream/0 at_end_of_stream/1 atom/1
  atom_chars/2 atom_codes/2 atom_concat/3 atom_length/2 atomic/1 bagof/3 call/2 call/3 call/4
  call/5 call/6 call/7 call/8 callable/1 char_code/2 char_conversion/2 clause/2 close/1 close/2
  compare/3 compound/1 copy_term/2 current_char_conversion/2 current_input/1 current_op/3
  current_output/1 current_predicate/1 current_prolog_flag/2 discontiguous/1 dynamic/1
  encoding/1 end_of_file/0 exception/3 expand_answer/2 expand_query/4 file_search_path/2 float/1
  flush_output/0 flush_output/1 functor/3 get_byte/1 get_byte/2 get_char/1 get_char/2 get_code/1
  get_code/2 goal_expansion/2 goal_expansion/4 ground/1 halt/0 halt/1 initialization/1 integer/1
  keysort/2 length/2 library_directory/1 message_hook/3 message_property/2
  message_queue_create/2 message_queue_destroy/1 message_queue_property/2 multifile/1
  mutex_create/2 mutex_destroy/1 mutex_lock/1 mutex_property/2 mutex_trylock/1 mutex_unlock/1
  nl/0 nl/1 nonvar/1 number/1 number_chars/2 number_codes/2 numbervars/3 op/3 open/3 open/4
  peek_byte/1 peek_byte/2 peek_char/1 peek_char/2 peek_code/1 peek_code/2 phrase/2 phrase/3
  portray/1 predicate_property/2 prolog_file_type/2 prolog_list_goal/1 prolog_load_file/2
  put_byte/1 put_byte/2 put_char/1 put_char/2 put_code/1 put_code/2 rational/1 read/1 read/2
  read_term/2 read_term/3 repeat/0 resource/2 resource/3 retract/1 retractall/1 set_input/1
  set_output/1 set_prolog_flag/2 set_stream_position/2 setof/3 sort/2 stream_property/2 string/1
  sub_atom/5 subsumes_term/2 term_expansion/2 term_expansion/4 term_variables/2 thread_create/3
  thread_detach/1 thread_get_message/1 thread_get_message/2 thread_get_message/3
  thread_peek_message/1 thread_peek_message/2 thread_property/2 thread_self/1
  thread_send_message/2 thread_signal/2 throw/1 unify_with_occurs_check/2 var/1 with_mutex/2
  write/1 write/2 write_canonical/1 write_canonical/2 write_term/2 write_term/3 writeq/1
  writeq/2`.split(/\s+/),
);

/** SWI-Prolog's operators that are words. Such a name needs brackets in `name/2`. */
const OPERATORS = new Set(
  `as discontiguous div divmod dynamic initialization is meta_predicate mod module_transparent multifile
  public rdiv rem table tdiv thread_initialization thread_local tnot volatile xor`.split(/\s+/),
);

export class PortableNames {
  private readonly renamed = new Map<string, string>();

  constructor(
    private readonly knowledge: Knowledge,
    predicates: readonly string[],
  ) {
    for (const predicate of predicates) {
      const { name, arity } = splitPredicate(predicate);
      if (!TAKEN.has(predicate)) continue;
      let free = `${name}_`;
      while (knowledge.has(`${free}/${arity}`)) free += '_';
      this.renamed.set(predicate, free);
    }
  }

  /** A sentence for each predicate that has another name in the program. */
  get notes(): string[] {
    return [...this.renamed.keys()].map(
      (one) =>
        `${writePredicate(one)} is called ${writePredicate(this.rename(one))} here, because SWI-Prolog uses its name.`,
    );
  }

  rename(predicate: string): string {
    const name = this.renamed.get(predicate);
    return name === undefined ? predicate : `${name}/${splitPredicate(predicate).arity}`;
  }

  renameClause(clause: Clause): Clause {
    if (this.renamed.size === 0) return clause;
    const { head, body } = renameCalls(clause, {
      isDefined: (predicate) => this.knowledge.defines(predicate),
      visit: (predicate) => this.renamed.get(predicate),
    });
    return {
      head: callable(this.renamed.get(getPredicate(head)) ?? head.name, getArguments(head)),
      body,
    };
  }

  /** The predicate as a directive names it. */
  writeIndicator(predicate: string): string {
    const { name, arity } = splitPredicate(this.rename(predicate));
    const atom = writeAtom(name);
    return OPERATORS.has(name) || /^[^\p{L}']/u.test(atom)
      ? `(${atom})/${arity}`
      : `${atom}/${arity}`;
  }
}
