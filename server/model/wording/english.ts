/** Just enough English to guess what part of speech a predicate's name is. */

const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

export const AUXILIARIES = wordSet(
  'is are was were can cannot could may might must shall should will would does did',
);

export const PREPOSITIONS = wordSet(`
  about above across after against along among around as at before behind below beneath beside between
  beyond by during for from in inside into near of off on onto outside over than through to towards under
  up down upon with within without`);

/** Verbs whose -s form is more often a verb than a plural noun. */
const VERBS = wordSet(`
  accept admire affect agree allow apply approve attack attend bear beat begin believe belong bind bite
  block borrow breathe build buy call carry cause chase close come connect consist contain cover cross
  defeat defend depend differ direct dislike divide drink drive earn eat employ end enjoy enlist enter equal
  exceed exist fail fear feed fit flow fly follow get give go grow hate help hit hold imply include inherit
  inhibit intersect involve join keep know lack lay lead leave lie like link live look lose love make
  manage marry match mean meet move need offer open overlap owe own pass pay play point precede prefer
  produce protect provide qualify reach read receive report represent require respect run satisfy see sell
  send serve share sing sit sleep smoke speak stand start stay study supervise supply support swim take
  talk teach threaten touch treat trust use visit walk want watch wear win work write`);

/** Of those verbs, the ones that more often name an attribute when they stand alone. */
const ALSO_NOUNS = wordSet(`
  block call cause cover drink end fit flow lead link match mean move need offer pass pay point report run
  share start study supply use work`);

/** Past forms that tell what the subject did, where most tell what was done to it. */
const ACTIVE_PAST = wordSet(`
  acted applied ate attended authored became bought came defaulted died directed failed filed gave got
  graduated had joined lived met moved ordered passed played purchased received saw served signed sold
  spoke studied survived taught took visited voted went won worked wrote`);

const ADJECTIVES = wordSet(`
  absent adjacent afraid alert alive angry annual asleep awake aware bald brave calm central certain
  clever complete complex current diagonal dual efficient essential external fair final foreign formal
  fragile fresh global horizontal idle internal junior lame local loose mad major manual mature minor
  mobile natural neutral optional permanent plain polite pretty primary proud pure quick rare
  raw recent relevant remote rough rural secure senior severe shy sour sterile strict strange stupid sufficient medium
  temporary tight toxic urban vacant vertical vital well bad big black blue born bright broken brown built busy cheap clean close cold
  concave convex correct cruel dark dead deep different difficult dirty distinct drawn dry due early east
  easy empty equal equivalent even false far fast fat female flat free friendly full given good green grey gray
  guilty happy hard healthy heavy held hidden high honest hot huge hungry ill illegal innocent invalid
  kind known large late lazy left legal light long lost loud low lucky made male modern mortal narrow new
  next nice normal north odd old open opposite orange overdue paid parallel pink poor pregnant present prime
  private public purple quiet rainy ready red rich right risky round sad safe same sharp short sick
  similar simple slow small smart soft solid south strong sunny sweet taken tall thick thin tiny true
  ugly unique unknown unpaid unsafe upright urgent valid warm weak wealthy west wet white wide wild windy wise written
  wrong yellow young
  abnormal accurate adequate affluent ample appropriate authentic bankrupt brief broad chronic
  commercial common compliant consistent corporate costly daily decent deficient delinquent dense
  dormant elderly exact excellent exempt extreme familiar fine firm fraudulent frequent frugal genuine great
  important inaccurate inadequate incomplete inconsistent incorrect independent insolvent insufficient
  international irrelevant lavish legitimate likely loyal mandatory mild minimal moderate modest monthly
  necessary obsolete ordinary overweight partial personal precise prompt prudent residential robust scarce
  seasonal significant solvent special stale steady steep substantial thrifty timely trivial
  unfair unlikely unusual usual volatile weekly worthy yearly`);
const ADJECTIVE_ENDING =
  /^.{2,}([^e]ed|ous|ful|less|bound|ical|able|ible|tive|sive|ular|worthy)$|^.{4,}(ing|ic)$/;

/** Nouns with an adjective's ending. */
const NOUNS = wordSet(
  'building ceiling clinic detective meeting objective rating string timetable variable vegetable',
);

const COMPARATIVES = wordSet(`
  better bigger cheaper closer earlier faster fewer greater heavier higher larger later less lighter longer
  lower more newer older richer shorter slower smaller stronger taller weaker wider worse younger`);

/** Nouns for what one thing is to another: "a parent of", not "has parent". */
const ROLES = wordSet(`
  advisor ancestor aunt author boss brother capital child colleague cousin daughter descendant element
  employee employer enemy father friend grandchild granddaughter grandfather grandmother grandparent
  grandson husband manager member mother neighbor neighbour nephew niece owner parent partner predecessor
  prefix relative sibling sister son spouse subclass sublist subset suffix supervisor teacher uncle wife`);

export const isRole = (word: string) => ROLES.has(word);
export const isComparative = (word: string) => COMPARATIVES.has(word);
export const isActivePast = (word: string) => ACTIVE_PAST.has(word);
const isBareVerb = (word: string) => VERBS.has(word);

export function isAdjective(word: string): boolean {
  return (
    ADJECTIVES.has(word) ||
    COMPARATIVES.has(word) ||
    (ADJECTIVE_ENDING.test(word) && !ROLES.has(word) && !NOUNS.has(word))
  );
}

/** "carry" for "carries", if the word is a known verb in the third person. */
export function verbStem(word: string): string | undefined {
  if (word === 'has') return 'have';
  if (!word.endsWith('s')) return undefined;
  return [word.slice(0, -1), word.replace(/es$/, ''), word.replace(/ies$/, 'y')].find(isBareVerb);
}

/** "touches" for "touch", unless the word may well be a noun or an adjective. */
export function thirdPerson(word: string, alone: boolean): string | undefined {
  if (!isBareVerb(word) || isAdjective(word) || (alone && ALSO_NOUNS.has(word))) return undefined;
  return /([sxo]|[cs]h)$/.test(word) ? `${word}es` : `${word.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

export function withArticle(noun: string): string {
  return `${/^(?!uni|us[eu]|eu|one)([aeiou]|hour|heir)/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** The words of `eyeColour`, `eye_colour` or `Eye colour`, in small letters. */
export function splitWords(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return spaced.split(/[\s_]+/).filter((word) => word !== '');
}

/** "is not a cup" for "is a cup", or undefined if the phrase does not start with a known verb. */
export function negatePhrase(phrase: string): string | undefined {
  const [, lead = '', verb = '', rest = ''] = /^( )(\p{L}+)(.*)$/su.exec(phrase) ?? [];
  // "has no debts" and "is red or green" do not turn into their opposites by adding a word.
  if (/\b(not|no|never|and|or|but|some|only)\b/.test(rest) || verb === 'cannot') return undefined;
  if (verb === 'can') return `${lead}cannot${rest}`;
  const perfect = verb === 'has' && /^ (\p{L}+ed|been|left|paid|taken)\b/u.test(rest);
  if (AUXILIARIES.has(verb) || perfect) return `${lead}${verb} not${rest}`;
  const stem = verbStem(verb);
  return stem && `${lead}does not ${stem}${rest}`;
}

/** The regular plural of a noun, as in "bills", "entries" and "boxes". */
export function pluralise(noun: string): string {
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  if (/(ss|us|x|z|[cs]h)$/.test(noun)) return `${noun}es`;
  return noun.endsWith('s') ? noun : `${noun}s`;
}
