/**
 * What version 1 of the tokeniser knows about characters. It is written out here, and not asked of
 * the JavaScript engine, whose answers change with its version of Unicode. Released rules depend on
 * every entry, so a correction needs a new version, with a predicate of its own.
 */

/** The first and the last code point. */
export type Range = readonly [number, number];

function readRanges(text: string): Range[] {
  return text.split(' ').map((range) => {
    const [first, last = first] = range.split('-').map((digits) => parseInt(digits, 16));
    return [first!, last!];
  });
}

/** A character is of the first class that has it. Any other character is part of a word. */
export const CHARACTER_CLASSES = {
  /** Accents, vowel points, soft hyphens and joiners. */
  ignored: readRanges(
    'AD 300-36F 591-5BD 5BF 5C1-5C2 5C4-5C5 5C7 640 64B-65F 670 1AB0-1AFF 1DC0-1DFF 200C-200D ' +
      '2060 20D0-20FF FE00-FE0F',
  ),
  /** Spaces, punctuation and symbols. */
  separator: readRanges(
    '0-2F 3A-40 5B-60 7B-A9 AB-B4 B6-B9 BB-BF D7 F7 37E 387 589 5BE 60C 61B 61F 6D4 964-965 ' +
      'F0B-F12 1360-1368 2000-2BFF 2E00-2E7F 3000-3004 3008-3020 30FB FE10-FE6F FEFF FF01-FF0F ' +
      'FF1A-FF20 FF3B-FF40 FF5B-FF65 FFE0-FFFF 1F000-1FAFF',
  ),
  /** Thai, Lao, Burmese, Khmer, Japanese, Chinese and Korean, in which each character is a word. */
  single: readRanges(
    'E00-EFF 1000-109F 1780-17FF 3005-3007 3040-30FF 3400-9FFF AC00-D7AF F900-FAFF FF66-FF9F ' +
      '20000-3FFFF',
  ),
};

/**
 * Each entry is `plain=characters`: all of these characters are read as that plain text. It follows
 * the compatibility decompositions and lower cases of Unicode 17, without accents, and adds letters
 * such as ø and ß that have no decomposition.
 */
const FOLDINGS = `
0=０ 1=１ 2=２ 3=３ 4=４ 5=５ 6=６ 7=７ 8=８ 9=９
a=AªÀÁÂÃÄÅàáâãäåĀāĂăĄąǍǎǞǟǠǡǺǻȀȁȂȃȦȧḀḁẚẠạẢảẤấẦầẨẩẪẫẬậẮắẰằẲẳẴẵẶặＡａ ae=ÆæǢǣǼǽ b=BḂḃḄḅḆḇＢｂ
c=CÇçĆćĈĉĊċČčḈḉＣｃ d=DÐðĎďĐđḊḋḌḍḎḏḐḑḒḓＤｄ dz=ǄǅǆǱǲǳ
e=EÈÉÊËèéêëĒēĔĕĖėĘęĚěȄȅȆȇȨȩḔḕḖḗḘḙḚḛḜḝẸẹẺẻẼẽẾếỀềỂểỄễỆệＥｅ f=FḞḟＦｆ ff=ﬀ ffi=ﬃ ffl=ﬄ fi=ﬁ fl=ﬂ
g=GĜĝĞğĠġĢģǦǧǴǵḠḡＧｇ h=HĤĥĦħȞȟḢḣḤḥḦḧḨḩḪḫẖＨｈ i=IÌÍÎÏìíîïĨĩĪīĬĭĮįİıǏǐȈȉȊȋḬḭḮḯỈỉỊịＩｉ ij=Ĳĳ
j=JĴĵǰＪｊ k=KĶķǨǩḰḱḲḳḴḵＫｋ l=LĹĺĻļĽľĿŀŁłḶḷḸḹḺḻḼḽＬｌ lj=Ǉǈǉ m=MḾḿṀṁṂṃＭｍ n=NÑñŃńŅņŇňŉǸǹṄṅṆṇṈṉṊṋＮｎ
nj=Ǌǋǌ o=OºÒÓÔÕÖØòóôõöøŌōŎŏŐőƠơǑǒǪǫǬǭǾǿȌȍȎȏȪȫȬȭȮȯȰȱṌṍṎṏṐṑṒṓỌọỎỏỐốỒồỔổỖỗỘộỚớỜờỞởỠỡỢợＯｏ oe=Œœ
p=PṔṕṖṗＰｐ q=QＱｑ r=RŔŕŖŗŘřȐȑȒȓṘṙṚṛṜṝṞṟＲｒ s=SŚśŜŝŞşŠšſȘșṠṡṢṣṤṥṦṧṨṩẛＳｓ ss=ßẞ st=ﬅﬆ
t=TŢţŤťŦŧȚțṪṫṬṭṮṯṰṱẗＴｔ th=Þþ
u=UÙÚÛÜùúûüŨũŪūŬŭŮůŰűŲųƯưǓǔǕǖǗǘǙǚǛǜȔȕȖȗṲṳṴṵṶṷṸṹṺṻỤụỦủỨứỪừỬửỮữỰựＵｕ v=VṼṽṾṿＶｖ
w=WŴŵẀẁẂẃẄẅẆẇẈẉẘＷｗ x=XẊẋẌẍＸｘ y=YÝýÿŶŷŸȲȳẎẏẙỲỳỴỵỶỷỸỹＹｙ z=ZŹźŻżŽžẐẑẒẓẔẕＺｚ ŋ=Ŋ ƀ=Ƀ ƃ=Ƃ ƅ=Ƅ ƈ=Ƈ
ƌ=Ƌ ƒ=Ƒ ƕ=Ƕ ƙ=Ƙ ƚ=Ƚ ƞ=Ƞ ƣ=Ƣ ƥ=Ƥ ƨ=Ƨ ƭ=Ƭ ƴ=Ƴ ƶ=Ƶ ƹ=Ƹ ƽ=Ƽ ƿ=Ƿ ǝ=Ǝ ǥ=Ǥ ȝ=Ȝ ȣ=Ȣ ȥ=Ȥ ȼ=Ȼ ɂ=Ɂ ɇ=Ɇ
ɉ=Ɉ ɋ=Ɋ ɍ=Ɍ ɏ=Ɏ ɓ=Ɓ ɔ=Ɔ ɖ=Ɖ ɗ=Ɗ ə=Ə ɛ=Ɛ ɠ=Ɠ ɣ=Ɣ ɨ=Ɨ ɩ=Ɩ ɯ=Ɯ ɲ=Ɲ ɵ=Ɵ ʀ=Ʀ ʃ=Ʃ ʈ=Ʈ ʉ=Ʉ ʊ=Ʊ ʋ=Ʋ
ʌ=Ʌ ʒ=ƷǮǯ ʹ=\u0374 ͱ=Ͱ ͳ=Ͳ ͷ=Ͷ ͻ=Ͻ ͼ=Ͼ ͽ=Ͽ
α=ΆΑάἀἁἂἃἄἅἆἇἈἉἊἋἌἍἎἏὰ\u1f71ᾀᾁᾂᾃᾄᾅᾆᾇᾈᾉᾊᾋᾌᾍᾎᾏᾰᾱᾲᾳᾴᾶᾷᾸᾹᾺ\u1fbbᾼ β=Βϐ γ=Γ δ=Δ
ε=ΈΕέϵἐἑἒἓἔἕἘἙἚἛἜἝὲ\u1f73Ὲ\u1fc9 ζ=Ζ
η=ΉΗήἠἡἢἣἤἥἦἧἨἩἪἫἬἭἮἯὴ\u1f75ᾐᾑᾒᾓᾔᾕᾖᾗᾘᾙᾚᾛᾜᾝᾞᾟῂῃῄῆῇῊ\u1fcbῌ θ=Θϑϴ
ι=ΊΐΙΪίϊἰἱἲἳἴἵἶἷἸἹἺἻἼἽἾἿὶ\u1f77\u1fbeῐῑῒ\u1fd3ῖῗῘῙῚ\u1fdb κ=Κϰ λ=Λ μ=µΜ ν=Ν ξ=Ξ
ο=ΌΟόὀὁὂὃὄὅὈὉὊὋὌὍὸ\u1f79Ὸ\u1ff9 π=Πϖ ρ=ΡϱῤῥῬ σ=ΣςϲϹ τ=Τ
υ=ΎΥΫΰϋύϒϓϔὐὑὒὓὔὕὖὗὙὛὝὟὺ\u1f7bῠῡῢ\u1fe3ῦῧῨῩῪ\u1feb φ=Φϕ χ=Χ ψ=Ψ
ω=ΏΩώὠὡὢὣὤὥὦὧὨὩὪὫὬὭὮὯὼ\u1f7dᾠᾡᾢᾣᾤᾥᾦᾧᾨᾩᾪᾫᾬᾭᾮᾯῲῳῴῶῷῺ\u1ffbῼ ϗ=Ϗ ϙ=Ϙ ϛ=Ϛ ϝ=Ϝ ϟ=Ϟ ϡ=Ϡ ϣ=Ϣ ϥ=Ϥ ϧ=Ϧ
ϩ=Ϩ ϫ=Ϫ ϭ=Ϭ ϯ=Ϯ ϳ=Ϳ ϸ=Ϸ ϻ=Ϻ а=АӐӑӒӓ б=Б в=В г=ЃГѓ д=Д е=ЀЁЕѐёӖӗ ж=ЖӁӂӜӝ з=ЗӞӟ и=ЍИЙйѝӢӣӤӥ
к=ЌКќ л=Л м=М н=Н о=ОӦӧ п=П р=Р с=С т=Т у=ЎУўӮӯӰӱӲӳ ф=Ф х=Х ц=Ц ч=ЧӴӵ ш=Ш щ=Щ ъ=Ъ ы=ЫӸӹ ь=Ь
э=ЭӬӭ ю=Ю я=Я ђ=Ђ є=Є ѕ=Ѕ і=ІЇї ј=Ј љ=Љ њ=Њ ћ=Ћ џ=Џ ѡ=Ѡ ѣ=Ѣ ѥ=Ѥ ѧ=Ѧ ѩ=Ѩ ѫ=Ѫ ѭ=Ѭ ѯ=Ѯ ѱ=Ѱ ѳ=Ѳ
ѵ=ѴѶѷ ѹ=Ѹ ѻ=Ѻ ѽ=Ѽ ѿ=Ѿ ҁ=Ҁ ҋ=Ҋ ҍ=Ҍ ҏ=Ҏ ґ=Ґ ғ=Ғ ҕ=Ҕ җ=Җ ҙ=Ҙ қ=Қ ҝ=Ҝ ҟ=Ҟ ҡ=Ҡ ң=Ң ҥ=Ҥ ҧ=Ҧ ҩ=Ҩ ҫ=Ҫ
ҭ=Ҭ ү=Ү ұ=Ұ ҳ=Ҳ ҵ=Ҵ ҷ=Ҷ ҹ=Ҹ һ=Һ ҽ=Ҽ ҿ=Ҿ ӄ=Ӄ ӆ=Ӆ ӈ=Ӈ ӊ=Ӊ ӌ=Ӌ ӎ=Ӎ ӏ=Ӏ ӕ=Ӕ ә=ӘӚӛ ӡ=Ӡ ө=ӨӪӫ ӷ=Ӷ
ӻ=Ӻ ӽ=Ӽ ӿ=Ӿ ԁ=Ԁ ԃ=Ԃ ԅ=Ԅ ԇ=Ԇ ԉ=Ԉ ԋ=Ԋ ԍ=Ԍ ԏ=Ԏ ԑ=Ԑ ԓ=Ԓ ԕ=Ԕ ԗ=Ԗ ԙ=Ԙ ԛ=Ԛ ԝ=Ԝ ԟ=Ԟ ԡ=Ԡ ԣ=Ԣ ԥ=Ԥ ԧ=Ԧ
ԩ=Ԩ ԫ=Ԫ ԭ=Ԭ ԯ=Ԯ ա=Ա բ=Բ գ=Գ դ=Դ ե=Ե եւ=և զ=Զ է=Է ը=Ը թ=Թ ժ=Ժ ի=Ի լ=Լ խ=Խ ծ=Ծ կ=Կ հ=Հ ձ=Ձ ղ=Ղ
ճ=Ճ մ=Մ յ=Յ ն=Ն շ=Շ ո=Ո չ=Չ պ=Պ ջ=Ջ ռ=Ռ ս=Ս վ=Վ տ=Տ ր=Ր ց=Ց ւ=Ւ փ=Փ ք=Ք օ=Օ ֆ=Ֆ
\u0627=\u0622\u0623\u0625 \u0648=\u0624 \u064a=\u0626 ỻ=Ỻ ỽ=Ỽ ỿ=Ỿ ⱥ=Ⱥ ⱦ=Ⱦ う\u3099=ゔ か\u3099=が
き\u3099=ぎ く\u3099=ぐ け\u3099=げ こ\u3099=ご さ\u3099=ざ し\u3099=じ す\u3099=ず せ\u3099=ぜ そ\u3099=ぞ
た\u3099=だ ち\u3099=ぢ つ\u3099=づ て\u3099=で と\u3099=ど は\u3099=ば は\u309a=ぱ ひ\u3099=び ひ\u309a=ぴ
ふ\u3099=ぶ ふ\u309a=ぷ へ\u3099=べ へ\u309a=ぺ ほ\u3099=ぼ ほ\u309a=ぽ より=ゟ \u3099=ﾞ \u309a=ﾟ ゝ\u3099=ゞ
ァ=ｧ ア=ｱ ィ=ｨ イ=ｲ ゥ=ｩ ウ=ｳ ウ\u3099=ヴ ェ=ｪ エ=ｴ ォ=ｫ オ=ｵ カ=ｶ カ\u3099=ガ キ=ｷ キ\u3099=ギ ク=ｸ ク\u3099=グ
ケ=ｹ ケ\u3099=ゲ コ=ｺ コ\u3099=ゴ サ=ｻ サ\u3099=ザ シ=ｼ シ\u3099=ジ ス=ｽ ス\u3099=ズ セ=ｾ セ\u3099=ゼ ソ=ｿ
ソ\u3099=ゾ タ=ﾀ タ\u3099=ダ チ=ﾁ チ\u3099=ヂ ッ=ｯ ツ=ﾂ ツ\u3099=ヅ テ=ﾃ テ\u3099=デ ト=ﾄ ト\u3099=ド ナ=ﾅ ニ=ﾆ
ヌ=ﾇ ネ=ﾈ ノ=ﾉ ハ=ﾊ ハ\u3099=バ ハ\u309a=パ ヒ=ﾋ ヒ\u3099=ビ ヒ\u309a=ピ フ=ﾌ フ\u3099=ブ フ\u309a=プ ヘ=ﾍ
ヘ\u3099=ベ ヘ\u309a=ペ ホ=ﾎ ホ\u3099=ボ ホ\u309a=ポ マ=ﾏ ミ=ﾐ ム=ﾑ メ=ﾒ モ=ﾓ ャ=ｬ ヤ=ﾔ ュ=ｭ ユ=ﾕ ョ=ｮ ヨ=ﾖ ラ=ﾗ
リ=ﾘ ル=ﾙ レ=ﾚ ロ=ﾛ ワ=ﾜ ワ\u3099=ヷ ヰ\u3099=ヸ ヱ\u3099=ヹ ヲ=ｦ ヲ\u3099=ヺ ン=ﾝ ー=ｰ ヽ\u3099=ヾ
`;

export const PLAIN_FORMS: readonly { readonly plain: string; readonly characters: string }[] =
  FOLDINGS.trim()
    .split(/[ \n]/)
    .map((entry) => {
      const [plain, characters] = entry.split('=');
      return { plain: plain!, characters: characters! };
    });
